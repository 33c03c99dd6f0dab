#include "protocol/group/sequencer.h"

#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr Duration kRecentlyHeard = 1s;
/// How far a member may lag and still become a voter, beyond how far the majority does.
constexpr Duration kCaughtUp = 1500ms;
/// Beyond the slowest round trip.
constexpr Duration kLongestBacklog = 900ms;
/// What may be uncommitted, in bytes and in time on a limited upload.
constexpr size_t kMostUncommittedBytes = 96 * 1024;
constexpr double kUncommittedSeconds = 0.4;
constexpr size_t kMostBytesAtHandover = 3000;

/// A heartbeat with its datagram, and the share of a short upload that heartbeats may take.
constexpr double kHeartbeatBytes = 80;
constexpr double kShareForHeartbeats = 0.3;

/// A heartbeat that waits for a datagram to share is a late reading of the clock. Some do not wait.
constexpr Duration kPromptHeartbeatInterval = 600ms;

constexpr Duration kCheckpointInterval = 20s;
constexpr Duration kLeastCheckpointInterval = 2s;

}  // namespace

Sequencer::Sequencer(Replica& replica, LogFeeds& feeds, const std::vector<Voter>& members,
                     const std::map<PeerId, LogIndex>& shared)
    : replica_(replica), feeds_(feeds) {
    replica_.clock.lead(replica_.chain.last().time, replica_.runtime.now());
    set_members(members);
    adapt_pace();
    list_voters(replica_.voters());
    opening_ = replica_.chain.last().index;
    for (const auto& [peer, follower] : followers_.all()) {
        if (replica_.is_voter(peer)) {
            const LogIndex held = shared.contains(peer) ? shared.at(peer) : opening_;
            feeds_.open_epoch(peer, std::clamp(held, replica_.chain.first().index, opening_ - 1),
                              opening_);
        }
    }
    flush();
    for (auto& [peer, follower] : followers_.all()) {
        send_heartbeat(peer, follower);
    }
}

void Sequencer::set_members(const std::vector<Voter>& members) {
    members_ = members;
    followers_.set_members(members);
}

void Sequencer::announce(ByteView event) {
    admit_proposals();
    append({.author = replica_.self, .payload = {event.begin(), event.end()}});
}

void Sequencer::receive(PeerId from, const wire::Held& held) {
    followers_.on_held(from, held.index());
    if (held.wants_checkpoint() && followers_.find(from) != nullptr) {
        checkpoint_wanted_ = replica_.runtime.now();
    }
}

bool Sequencer::flush() {
    admit_proposals();
    seal();
    feeds_.flush(sealed_, true);
    return std::exchange(flushed_, sealed_) != sealed_;
}

void Sequencer::admit_proposals() {
    const LogChain& chain = replica_.chain;
    const auto upload = replica_.host.mesh().uplink().known_limit();
    const size_t most =
        std::min(kMostUncommittedBytes,
                 upload ? static_cast<size_t>(*upload * kUncommittedSeconds) : SIZE_MAX);
    while (!is_backlogged() && chain.bytes_between(replica_.committed, chain.last().index) < most) {
        const auto proposal = intake_.take();
        if (!proposal) {
            break;
        }
        append(*proposal);
        if (chain.bytes_between(sealed_, chain.last().index) >= LogFeeds::kBatchBytes) {
            seal();
        }
    }
}

void Sequencer::announce_commit() {
    const TimePoint now = replica_.runtime.now();
    for (auto& [peer, follower] : followers_.all()) {
        const bool resumes_play =
            follower.told_committed < opening_ && replica_.committed >= opening_;
        if (resumes_play) {
            follower.last_prompt_heartbeat = kLongAgo;
        }
        if (resumes_play ||
            (follower.told_committed < replica_.committed &&
             now - follower.last_heartbeat >= replica_.pace.batch_interval + slowdown_)) {
            send_heartbeat(peer, follower);
        }
    }
}

bool Sequencer::tick() {
    const TimePoint now = replica_.runtime.now();
    adapt_pace();
    const Duration interval = kHeartbeatInterval + slowdown_;
    followers_.review(interval);
    for (auto& [peer, follower] : followers_.all()) {
        if (now - follower.last_heartbeat >= interval) {
            send_heartbeat(peer, follower);
        }
        if (now - follower.heard > 5 * interval + replica_.quality_to(peer).patience()) {
            replica_.host.doubt(peer);
        }
    }
    feeds_.flush(flushed_, true);
    return update_voters() || !intake_.empty();
}

bool Sequencer::hand_over(PeerId successor) {
    const Followers::Follower* follower = followers_.find(successor);
    const LogChain& chain = replica_.chain;
    if (follower == nullptr || !replica_.is_voter(successor) ||
        followers_.lag_of(successor) > kCaughtUp || follower->held < chain.first().index ||
        replica_.runtime.now() - follower->heard > kRecentlyHeard) {
        return false;
    }
    // The successor would have to send what is uncommitted to every follower itself.
    if (replica_.host.mesh().link_map().upload_of(successor) &&
        chain.bytes_between(replica_.committed, chain.last().index) > kMostBytesAtHandover) {
        return false;
    }
    seal();
    feeds_.flush(sealed_, true);
    feeds_.send_rest(successor, follower->held);
    wire::LogMessage message;
    message.mutable_take_over();
    return replica_.send(successor, Channel::Reliable, message);
}

void Sequencer::resign() {
    wire::LogMessage message;
    message.mutable_resignation();
    for (const auto& [peer, follower] : followers_.all()) {
        replica_.send(peer, Channel::Control, message, {.slot = wire::LogMessage::kHeartbeat});
    }
}

LogIndex Sequencer::held_by_majority() const {
    const LogIndex index = followers_.held_by_majority();
    // An older epoch's entry can still be overwritten, even when a majority holds it.
    return index > replica_.committed && replica_.chain.at(index).epoch == replica_.epoch ? index
                                                                                          : 0;
}

bool Sequencer::is_backlogged() const {
    const LogChain& chain = replica_.chain;
    return replica_.committed < chain.last().index &&
           chain.at(replica_.committed + 1).epoch == replica_.epoch &&
           *replica_.clock.at(replica_.runtime.now()) - chain.at(replica_.committed + 1).time >
               kLongestBacklog + 2 * slowdown_ + followers_.slowest_round_trip();
}

void Sequencer::append(LogEntry entry) {
    entry.epoch = replica_.epoch;
    entry.time =
        std::chrono::floor<std::chrono::milliseconds>(*replica_.clock.at(replica_.runtime.now()));
    entry = replica_.chain.linked(std::move(entry));
    if (replica_.log_signer != nullptr && entry.serial == 0) {
        replica_.log_signer->sign(entry, entry.epoch != replica_.chain.last().epoch);
    }
    sealed_ = entry.serial == 0 ? entry.index : sealed_;
    replica_.chain.append(std::move(entry));
}

void Sequencer::seal() {
    const LogEntry& last = replica_.chain.last();
    if (std::exchange(sealed_, last.index) != last.index && replica_.log_signer != nullptr) {
        replica_.chain.seal_last(replica_.log_signer->seal(last));
    }
}

void Sequencer::list_voters(const std::vector<Voter>& voters) {
    listed_ = replica_.runtime.now();
    append({.author = replica_.self, .lists_voters = true, .payload = encode_voters(voters)});
}

void Sequencer::send_heartbeat(PeerId peer, Followers::Follower& follower) {
    const TimePoint now = replica_.runtime.now();
    wire::LogMessage message;
    wire::Heartbeat& heartbeat = *message.mutable_heartbeat();
    heartbeat.set_committed(replica_.committed);
    heartbeat.set_clock_ms(static_cast<uint32_t>(whole_ms(*replica_.clock.at(now))));
    heartbeat.set_slower_ms(static_cast<uint32_t>(whole_ms(slowdown_)));
    if (follower.held < replica_.chain.first().index) {
        heartbeat.set_first_index(replica_.chain.first().index);
    }
    // Without seals, nobody can pass the log on.
    if (const PeerId feeder = followers_.feeder_of(peer);
        feeder != replica_.self && replica_.log_signer != nullptr) {
        heartbeat.set_feeder(raw(feeder));
    }
    SendOptions options = replica_.sharing_a_datagram(message);
    if (now - follower.last_prompt_heartbeat >= kPromptHeartbeatInterval) {
        options.may_wait = 0s;
        follower.last_prompt_heartbeat = now;
    }
    replica_.send(peer, Channel::Control, message, options);
    follower.last_heartbeat = now;
    follower.told_committed = replica_.committed;
}

// It slows down in steps, so that the followers hear of each before they would miss a heartbeat.
void Sequencer::adapt_pace() {
    const Pacer& uplink = replica_.host.mesh().uplink();
    const double bytes = kHeartbeatBytes * static_cast<double>(followers_.all().size());
    const Duration affordable =
        uplink.is_short() ? from_seconds(bytes / (kShareForHeartbeats * uplink.budget().rate()))
                          : 0s;
    const Duration wanted =
        std::clamp(affordable, kHeartbeatInterval, kSlowestHeartbeat) - kHeartbeatInterval;
    slowdown_ += std::clamp<Duration>(wanted - slowdown_, -2ms, 10ms);
}

// One change at a time, and only after the previous list has committed: then any majority of the
// old list overlaps any majority of the new one.
bool Sequencer::update_voters() {
    if (replica_.chain.voter_lists().back().index > replica_.committed) {
        return false;
    }
    const TimePoint now = replica_.runtime.now();
    const Duration commit_age =
        replica_.chain.last().time - replica_.chain.at(replica_.committed).time;
    std::vector<Voter> voters = replica_.voters();
    const auto gone = std::find_if(voters.begin(), voters.end(), [&](const Voter& voter) {
        const Followers::Follower* follower = followers_.find(voter.peer);
        return voter.peer != replica_.self &&
               (follower == nullptr || now - follower->heard > kSilenceUntilDropped);
    });
    const auto ready = std::find_if(members_.begin(), members_.end(), [&](const Voter& member) {
        const Followers::Follower* follower = followers_.find(member.peer);
        return follower != nullptr && !replica_.is_voter(member.peer) && follower->held > 0 &&
               now - follower->heard < kRecentlyHeard &&
               followers_.lag_of(member.peer) < kCaughtUp + std::min(commit_age, kCaughtUp);
    });
    if (gone != voters.end()) {
        voters.erase(gone);
    } else if (ready != members_.end()) {
        voters.push_back(*ready);
    } else if (!is_checkpoint_due()) {
        return false;
    }
    list_voters(voters);
    return true;
}

bool Sequencer::is_checkpoint_due() const {
    const Duration age = replica_.runtime.now() - listed_;
    const bool wanted = checkpoint_wanted_ > listed_ + kLeastCheckpointInterval;
    return replica_.host.takes_checkpoints() && (wanted || age > kCheckpointInterval);
}

}  // namespace throng
