#include "protocol/group/sequencer.h"

#include "protocol/group/log_rules.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr size_t kMaxBytesInFlight = 24 * 1024;
constexpr size_t kMaxBytesPerAppend = 8 * 1024;
constexpr Duration kRecentlyHeard = 1s;
constexpr Duration kStuck = 5s;

/// The largest value that a majority of the voters reach, and of the former voters too.
template <typename ValueOf>
auto reached_by_majority(const Replica& replica, ValueOf value_of) {
    auto reached = value_of(replica.self);
    for (const auto voters : {std::span<const Voter>(replica.voters()), replica.former_voters()}) {
        std::vector<decltype(reached)> values(voters.size());
        std::transform(voters.begin(), voters.end(), values.begin(),
                       [&](const Voter& voter) { return value_of(voter.peer); });
        std::sort(values.begin(), values.end(), std::greater<>());
        reached = values.empty() ? reached : std::min(reached, values[values.size() / 2]);
    }
    return reached;
}

}  // namespace

Sequencer::Sequencer(Replica& replica, const std::vector<Voter>& members) : replica_(replica) {
    replica_.clock.lead(replica_.chain.last().time, replica_.runtime.now());
    set_members(members);
    list_voters(replica_.voters());
}

void Sequencer::set_members(const std::vector<Voter>& members) {
    members_ = members;
    std::map<PeerId, Follower> followers;
    for (const Voter& member : members) {
        if (const auto known = followers_.find(member.peer); known != followers_.end()) {
            followers.insert(*known);
        } else if (member.peer != replica_.self) {
            Follower& added = followers[member.peer];
            added.heard = added.progressed = replica_.runtime.now();
            added.resume_at(replica_.committed);
        }
    }
    followers_ = std::move(followers);
}

void Sequencer::on_connected(PeerId peer) {
    if (const auto found = followers_.find(peer); found != followers_.end()) {
        Follower& follower = found->second;
        follower.resume_at(std::max(follower.held, follower.resumed_at));
    }
}

void Sequencer::accept(const LogEntry& proposal) {
    const double rate = replica_.pace.author_bytes_per_second;
    if (!has_room_for_proposals(replica_.chain) || !is_proposal(proposal) ||
        proposal.serial != replica_.chain.last_serial(proposal.author) + 1 ||
        (replica_.notary != nullptr && !replica_.notary->is_authentic(proposal))) {
        return;
    }
    RateLimit& bytes = authors_.try_emplace(proposal.author, rate, 4 * rate).first->second;
    if (bytes.allow(replica_.runtime.now(), static_cast<double>(proposal.payload.size() + 64))) {
        append(proposal);
    }
}

void Sequencer::announce(ByteView event) {
    append({.author = replica_.self, .payload = {event.begin(), event.end()}});
}

void Sequencer::receive(PeerId from, const wire::Held& held) {
    const auto found = followers_.find(from);
    if (found == followers_.end() || held.index() > replica_.chain.last().index) {
        return;
    }
    Follower& follower = found->second;
    follower.heard = replica_.runtime.now();
    if (held.index() > follower.held || held.index() >= follower.sent) {
        follower.progressed = follower.heard;
    }
    follower.held = std::max(follower.held, held.index());
    follower.sent = std::max(follower.sent, follower.held);
    // A follower that answers but gets no further has had to ignore an Append.
    if (held.refused_attempt() == follower.attempt ||
        follower.heard - follower.progressed > kStuck) {
        follower.progressed = follower.heard;
        follower.resume_at(follower.held);
    }
}

bool Sequencer::flush() {
    bool sent = false;
    for (auto& [peer, follower] : followers_) {
        while (send_entries(peer, follower)) {
            sent = true;
        }
        if (follower.told_committed < replica_.committed) {
            send_heartbeat(peer, follower);
            sent = true;
        }
    }
    return sent;
}

bool Sequencer::tick() {
    const TimePoint now = replica_.runtime.now();
    for (auto& [peer, follower] : followers_) {
        if (now - follower.last_heartbeat >= kHeartbeatInterval) {
            send_heartbeat(peer, follower);
        }
        if (now - follower.heard >
            5 * kHeartbeatInterval + replica_.host.quality_to(peer).patience()) {
            replica_.host.doubt(peer);
        }
    }
    return update_voters();
}

bool Sequencer::hand_over(PeerId successor) {
    flush();
    const auto found = followers_.find(successor);
    if (found == followers_.end() || !replica_.is_voter(successor) ||
        found->second.sent != replica_.chain.last().index ||
        replica_.runtime.now() - found->second.heard > kRecentlyHeard) {
        return false;
    }
    wire::LogMessage message;
    message.mutable_take_over();
    return replica_.send(successor, Channel::Reliable, message);
}

LogIndex Sequencer::held_by_majority() const {
    const LogIndex index = reached_by_majority(replica_, [this](PeerId peer) {
        const auto follower = followers_.find(peer);
        const LogIndex by_other = follower != followers_.end() ? follower->second.held : 0;
        return peer == replica_.self ? replica_.chain.last().index : by_other;
    });
    // An older epoch's entry can still be overwritten, even when a majority holds it.
    return replica_.chain.at(index).epoch == replica_.epoch ? index : 0;
}

Duration Sequencer::out_of_touch_for() const {
    const TimePoint now = replica_.runtime.now();
    return now - reached_by_majority(replica_, [&](PeerId peer) {
               const auto follower = followers_.find(peer);
               const TimePoint heard =
                   follower != followers_.end() ? follower->second.heard : kLongAgo;
               return peer == replica_.self ? now : heard;
           });
}

Duration Sequencer::slowest_round_trip() const {
    Duration slowest = 0s;
    for (const auto& [peer, follower] : followers_) {
        slowest = std::max(slowest, replica_.host.quality_to(peer).round_trip);
    }
    return slowest;
}

void Sequencer::Follower::resume_at(LogIndex index) {
    sent = index;
    resumed_at = index;
    ++attempt;
    probed = false;
}

void Sequencer::append(LogEntry entry) {
    entry.epoch = replica_.epoch;
    entry.time =
        std::chrono::floor<std::chrono::milliseconds>(*replica_.clock.at(replica_.runtime.now()));
    entry = replica_.chain.linked(std::move(entry));
    if (replica_.notary != nullptr && entry.serial == 0) {
        replica_.notary->sign(entry, entry.epoch != replica_.chain.last().epoch);
    }
    replica_.chain.append(std::move(entry));
}

void Sequencer::list_voters(const std::vector<Voter>& voters) {
    append({.author = replica_.self, .lists_voters = true, .payload = encode_voters(voters)});
}

bool Sequencer::send_entries(PeerId peer, Follower& follower) {
    const LogChain& chain = replica_.chain;
    const LogIndex confirmed = std::max(follower.held, follower.resumed_at);
    if ((follower.sent == chain.last().index && follower.probed) ||
        chain.bytes_between(confirmed, follower.sent) >= kMaxBytesInFlight) {
        return false;
    }
    wire::LogMessage message;
    wire::Append& append = *message.mutable_append();
    append.set_previous_index(follower.sent);
    append.set_previous_hash(chain.short_hash(follower.sent));
    append.set_committed(replica_.committed);
    append.set_attempt(follower.attempt);
    LogIndex index = follower.sent;
    while (index < chain.last().index &&
           chain.bytes_between(follower.sent, index) < kMaxBytesPerAppend) {
        write_entry(chain.at(++index), replica_.epoch, *append.add_entries());
    }
    if (!replica_.send(peer, Channel::Reliable, message)) {
        return false;
    }
    follower.sent = index;
    follower.probed = true;
    follower.told_committed = replica_.committed;
    return true;
}

void Sequencer::send_heartbeat(PeerId peer, Follower& follower) {
    const TimePoint now = replica_.runtime.now();
    wire::LogMessage message;
    message.mutable_heartbeat()->set_committed(replica_.committed);
    message.mutable_heartbeat()->set_clock_us(replica_.clock.at(now)->count());
    replica_.send(peer, Channel::Unreliable, message);
    follower.last_heartbeat = now;
    follower.told_committed = replica_.committed;
}

// One change at a time, and only after the previous list has committed: then any majority of the
// old list overlaps any majority of the new one.
bool Sequencer::update_voters() {
    if (replica_.chain.voter_lists().back().index > replica_.committed) {
        return false;
    }
    const TimePoint now = replica_.runtime.now();
    std::vector<Voter> voters = replica_.voters();
    const auto gone = std::find_if(voters.begin(), voters.end(), [&](const Voter& voter) {
        const auto follower = followers_.find(voter.peer);
        return voter.peer != replica_.self && (follower == followers_.end() ||
                                               now - follower->second.heard > kSilenceUntilDropped);
    });
    const auto ready = std::find_if(members_.begin(), members_.end(), [&](const Voter& member) {
        const auto follower = followers_.find(member.peer);
        return follower != followers_.end() && !replica_.is_voter(member.peer) &&
               follower->second.held > 0 && now - follower->second.heard < kRecentlyHeard &&
               replica_.chain.last().time - replica_.chain.at(follower->second.held).time <
                   kRecentlyHeard;
    });
    if (gone != voters.end()) {
        voters.erase(gone);
    } else if (ready != members_.end()) {
        voters.push_back(*ready);
    } else {
        return false;
    }
    list_voters(voters);
    return true;
}

}  // namespace throng
