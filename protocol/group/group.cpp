#include "protocol/group/group.h"

#include "shared/log.h"

namespace throng {
namespace {

constexpr LogPace kPace{.batch_interval = 33ms, .author_bytes_per_second = 16 * 1024};

/// A change of super-peer costs a short pause, so the gain must be large and lasting.
constexpr Duration kHandoverCheckInterval = 1s;
constexpr int kChecksUntilHandover = 4;
constexpr Duration kLeastHandoverGain = 40ms;

}  // namespace

Group::Group(Runtime& runtime, Endpoint& endpoint, Mesh::Authority authority, const Roster& roster)
    : mesh_(runtime, endpoint, std::move(authority), roster, *this),
      log_(runtime, *this, roster.match(), roster.self(), kPace),
      handover_timer_(runtime, [this] { consider_handing_over(); }) {
    update(roster);
    handover_timer_.repeat(kHandoverCheckInterval);
}

void Group::update(const Roster& roster) {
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

Result<void> Group::unicast(PeerId peer, Channel channel, ByteView message) {
    return mesh_.send(peer, Topic::Application, channel, message);
}

Result<void> Group::broadcast(Channel channel, ByteView message) {
    return mesh_.broadcast(Topic::Application, channel, message);
}

Result<void> Group::stream(ByteView message) {
    // Sparing the super-peer keeps movement going when it fails.
    return mesh_.stream(message, log_.super_peer());
}

void Group::finish() {
    finished_.insert(roster().self());
    std::ignore = mesh_.broadcast(Topic::Finished, Channel::Reliable, {});
}

bool Group::everyone_finished() const {
    const std::vector<PeerId> peers = mesh_.connected_peers();
    return std::all_of(peers.begin(), peers.end(),
                       [this](PeerId peer) { return finished_.contains(peer); });
}

void Group::on_connected(PeerId peer) {
    log_.on_connected(peer);
    if (finished_.contains(roster().self())) {
        std::ignore = mesh_.send(peer, Topic::Finished, Channel::Reliable, {});
    }
}

void Group::on_disconnected(PeerId peer, const Disconnect& /*reason*/) {
    log_.on_departed(peer);
}

void Group::on_message(PeerId from, Topic topic, ByteView message) {
    if (topic == Topic::Log) {
        log_.receive(from, message);
    } else if (topic == Topic::Finished) {
        finished_.insert(from);
    } else if (topic == Topic::Application && listener_ != nullptr) {
        listener_->on_message(from, message);
    }
}

bool Group::send_log(PeerId peer, Channel channel, ByteView message) {
    return mesh_.connection(peer) != nullptr && mesh_.send(peer, Topic::Log, channel, message);
}

PathQuality Group::quality_to(PeerId peer) const {
    return mesh_.quality_to(peer);
}

void Group::doubt(PeerId peer) {
    mesh_.doubt(peer);
}

std::vector<PeerId> Group::rank(const std::vector<PeerId>& candidates) const {
    return mesh_.link_map().ranked(candidates);
}

void Group::on_committed(const LogEntry& entry) {
    if (listener_ != nullptr) {
        listener_->on_committed(entry);
    }
}

void Group::on_super_peer(PeerId peer, Epoch epoch) {
    log::debug("peer {} is the super-peer of epoch {:x}", raw(peer), epoch);
    if (listener_ != nullptr) {
        listener_->on_super_peer(peer, epoch);
    }
}

void Group::consider_handing_over() {
    if (!is_super_peer() || !finished_.empty()) {
        checks_outclassed_ = 0;
        return;
    }
    const LinkMap& links = mesh_.link_map();
    const std::vector<PeerId> voters = log_.replica().voter_ids();
    const PeerId best = links.ranked(voters).front();
    const bool outclassed = links.burden(roster().self(), voters) >
                            links.burden(best, voters) * 3 / 2 + kLeastHandoverGain;
    checks_outclassed_ = outclassed ? checks_outclassed_ + 1 : 0;
    if (checks_outclassed_ >= kChecksUntilHandover || (outclassed && mesh_.thin())) {
        log_.hand_over(best);
    }
}

}  // namespace throng
