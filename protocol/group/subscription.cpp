#include "protocol/group/subscription.h"

#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

/// The super-peer replaces a failed feeder well before this.
constexpr Duration kFeedPatience = 2500ms;

}  // namespace

void Subscription::on_heartbeat(PeerId feeder, LogIndex committed) {
    if (std::exchange(named_, feeder) != feeder) {
        stand_in_.reset();
    }
    committed_ = std::max(committed_, committed);
}

void Subscription::on_connected(PeerId peer) {
    if (peer == source_) {
        source_.reset();
    }
}

void Subscription::on_progress() {
    progressed_ = replica_.runtime.now();
}

void Subscription::on_gap(PeerId peer, uint32_t attempt) {
    if (peer == source_ && attempt == attempt_) {
        subscribe(peer);
    }
}

void Subscription::on_forgery(PeerId peer) {
    forgers_.insert(peer);
}

void Subscription::review() {
    const TimePoint now = replica_.runtime.now();
    if (replica_.held >= committed_) {
        progressed_ = now;
    } else if (source_ &&
               now - progressed_ > kFeedPatience + replica_.quality_to(*source_).round_trip) {
        const std::vector<PeerId> others = replica_.host.mesh().connected_peers();
        stand_in_ = source_ != super_peer_ || others.empty()
                        ? super_peer_
                        : others[replica_.runtime.random_number() % others.size()];
        subscribe(wanted_source());
    }
    if (source_ != wanted_source()) {
        subscribe(wanted_source());
    }
}

// Only the super-peer's own word shows that entries of earlier epochs are in its log.
PeerId Subscription::wanted_source() const {
    const PeerId wanted = stand_in_.value_or(named_);
    const bool usable = replica_.chain.at(replica_.held).epoch == replica_.epoch &&
                        !forgers_.contains(wanted) &&
                        replica_.host.mesh().connection(wanted) != nullptr;
    return usable ? wanted : super_peer_;
}

void Subscription::subscribe(PeerId peer) {
    wire::LogMessage message;
    wire::Subscribe& request = *message.mutable_subscribe();
    if (source_ && source_ != peer) {
        replica_.send(*source_, Channel::Reliable, message);
    }
    const LogIndex last = replica_.chain.last().index;
    request.set_attempt(++attempt_);
    request.set_held(replica_.held);
    request.set_last_index(last);
    request.set_last_hash(replica_.chain.short_hash(last));
    source_ = replica_.send(peer, Channel::Reliable, message) ? std::optional(peer) : std::nullopt;
    progressed_ = replica_.runtime.now();
}

}  // namespace throng
