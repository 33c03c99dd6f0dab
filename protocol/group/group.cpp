#include "protocol/group/group.h"

#include "shared/log.h"

namespace throng {
namespace {

constexpr LogPace kPace{.batch_interval = 50ms, .author_bytes_per_second = 16 * 1024};

/// A change of super-peer costs a short pause, so the gain must be large and lasting.
constexpr Duration kHandoverCheckInterval = 1s;
constexpr int kChecksUntilHandover = 4;
constexpr Duration kLeastHandoverGain = 40ms;

}  // namespace

Group::Group(Runtime& runtime, Endpoint& endpoint, Mesh::Authority authority, const Roster& roster)
    : identity_(endpoint.identity()),
      server_key_(authority.key),
      log_signer_(authority.key, roster.certificate, identity_),
      mesh_(runtime, endpoint, std::move(authority), roster, *this),
      log_(runtime, *this, roster.match(), roster.self(), kPace, &log_signer_),
      oversight_(runtime, mesh_, log_, log_signer_),
      transfers_(runtime, mesh_),
      checkpoints_(runtime, mesh_, transfers_, log_, log_signer_, identity_),
      slowness_(mesh_, log_, runtime.now()),
      handover_timer_(runtime, [this] { consider_handing_over(); }),
      revocation_timer_(runtime, [this] { follow(mesh_.roster()); }),
      slowness_timer_(runtime, [this, &runtime] {
          slowness_.review(checkpoints_.is_fetching(), runtime.now());
      }) {
    endpoint.uplink().start_slowly();
    update(roster);
    handover_timer_.repeat(kHandoverCheckInterval);
    slowness_timer_.repeat(SlownessMonitor::kInterval);
}

void Group::set_listener(Listener* listener, CheckpointedState* state) {
    listener_ = listener;
    checkpoints_.set_state(state);
}

void Group::update(const Roster& roster) {
    take_decree(roster.decree);
    follow(roster);
}

bool Group::take_decree(ByteView bytes) {
    auto decree = Decree::open(bytes, server_key_);
    if (!decree || decree->match != roster().match() || !decree->succeeds(decree_)) {
        return false;
    }
    decree_ = std::move(*decree);
    if (decree_.is_news()) {
        std::ignore = mesh_.broadcast(Topic::Decree, Channel::Reliable, decree_.bytes);
    }
    return true;
}

void Group::follow(Roster roster) {
    std::erase_if(roster.members, [&](const Member& member) {
        return member.voter.peer != roster.self() && decree_.revoked.contains(member.voter.peer);
    });
    mesh_.update(roster);
    std::vector<Voter> members;
    for (const Member& member : roster.members) {
        if (!member.in_limbo) {
            members.push_back(member.voter);
        }
    }
    log_.set_members(members);
    if (!roster.find(roster.self())->in_limbo) {
        log_.obey(roster.ruling);
    }
}

Result<void> Group::unicast(PeerId peer, Channel channel, ByteView message,
                            const SendOptions& options) {
    return mesh_.send(peer, Topic::Application, channel, message, options);
}

Result<void> Group::broadcast(Channel channel, ByteView message) {
    return mesh_.broadcast(Topic::Application, channel, message);
}

Result<void> Group::stream(ByteView message, const StreamOptions& options) {
    // Sparing the super-peer keeps movement going when it fails.
    return mesh_.stream(message, options, log_.super_peer());
}

void Group::finish() {
    finished_.insert(roster().self());
    oversight_.stop();
    // Behind all else, so that nobody leaves before it has what we have sent.
    std::ignore = mesh_.broadcast(Topic::Finished, Channel::Bulk, {});
}

bool Group::everyone_finished() const {
    const std::vector<PeerId> peers = mesh_.connected_peers();
    return std::all_of(peers.begin(), peers.end(),
                       [this](PeerId peer) { return finished_.contains(peer); });
}

void Group::on_connected(PeerId peer) {
    if (decree_.is_news()) {
        std::ignore = mesh_.send(peer, Topic::Decree, Channel::Reliable, decree_.bytes);
    }
    log_.on_connected(peer);
    if (finished_.contains(roster().self())) {
        std::ignore = mesh_.send(peer, Topic::Finished, Channel::Bulk, {});
    }
}

void Group::on_disconnected(PeerId peer, const Disconnect& /*reason*/) {
    log_.on_departed(peer);
    transfers_.on_disconnected(peer);
}

void Group::on_message(PeerId from, Topic topic, ByteView message) {
    if (decree_.revoked.contains(from)) {
        return;
    }
    if (topic == Topic::Log) {
        log_.receive(from, message);
    } else if (topic == Topic::Oversight) {
        oversight_.receive(from, message);
    } else if (topic == Topic::Decree && take_decree(message)) {
        revocation_timer_.start_soon();  // Not now: it may close the link that this has come on.
    } else if (topic == Topic::Checkpoint) {
        checkpoints_.receive(from, message);
    } else if (topic == Topic::Transfer) {
        transfers_.receive(from, message);
    } else if (topic == Topic::Finished) {
        finished_.insert(from);
    } else if (topic == Topic::Application && listener_ != nullptr) {
        listener_->on_message(from, message);
    }
}

bool Group::send_log(PeerId peer, Channel channel, ByteView message, const SendOptions& options) {
    return mesh_.connection(peer) != nullptr &&
           mesh_.send(peer, Topic::Log, channel, message, options);
}

void Group::doubt(PeerId peer) {
    mesh_.doubt(peer);
}

std::vector<PeerId> Group::rank(const std::vector<PeerId>& candidates) const {
    std::vector<PeerId> order = mesh_.link_map().ranked(candidates);
    std::stable_partition(order.begin(), order.end(), [this](PeerId peer) {
        return !log_.replica().barred_until.contains(peer);
    });
    return order;
}

void Group::on_committed(const LogEntry& entry) {
    if (listener_ != nullptr) {
        listener_->on_committed(entry);
    }
    checkpoints_.on_committed(entry);
}

void Group::on_super_peer(PeerId peer, Epoch epoch) {
    log::debug("peer {} is the super-peer of epoch {:x}", raw(peer), epoch);
    if (listener_ != nullptr) {
        listener_->on_super_peer(peer, epoch);
    }
}

const char* Group::objection_to(const LogEntry& entry) const {
    if (!entry.lists_voters) {
        const bool fine =
            entry.serial != 0 || listener_ == nullptr || listener_->may_announce(entry.payload);
        return fine ? nullptr : "it announces what only a player can claim";
    }
    for (const Voter& voter : decode_voters(entry.payload).value_or(std::vector<Voter>())) {
        const Member* member = roster().find(voter.peer);
        if (member != nullptr && member->voter != voter) {
            return "a voter has another seat or team than the server has given it";
        }
    }
    return nullptr;
}

void Group::consider_handing_over() {
    if (!is_super_peer() || !finished_.empty()) {
        checks_outclassed_ = 0;
        return;
    }
    const LinkMap& links = mesh_.link_map();
    const std::vector<PeerId> voters = log_.replica().voter_ids();
    const PeerId best = rank(voters).front();
    const bool outclassed = links.burden(roster().self(), voters) >
                            links.burden(best, voters) * 3 / 2 + kLeastHandoverGain;
    checks_outclassed_ = outclassed ? checks_outclassed_ + 1 : 0;
    if (checks_outclassed_ >= kChecksUntilHandover || (outclassed && mesh_.thin())) {
        log_.hand_over(best);
    }
}

}  // namespace throng
