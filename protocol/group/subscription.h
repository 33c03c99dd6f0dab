// Where a follower gets the log from. That is the feeder that the super-peer names, unless it has
// failed us: then we ask the super-peer, and after that any member. So no one member can keep the
// log from another.
#pragma once

#include <set>

#include "protocol/group/replica.h"

namespace throng {

/// Of one epoch.
class Subscription {
public:
    Subscription(const Replica& replica, PeerId super_peer)
        : replica_(replica), super_peer_(super_peer), named_(super_peer) {}

    void on_heartbeat(PeerId feeder, LogIndex committed);
    /// Our log has jumped ahead, to a checkpoint.
    void start_over() { subscribe(wanted_source()); }
    void on_connected(PeerId peer);
    /// An Append has been stored.
    void on_progress();
    /// One has not fitted our log.
    void on_gap(PeerId peer, uint32_t attempt);
    /// One from a forwarder was not the super-peer's.
    void on_forgery(PeerId peer);
    /// Subscribes, or changes the source, if there is cause.
    void review();

    /// The highest that the super-peer has told us of.
    LogIndex known_committed() const { return committed_; }

private:
    PeerId wanted_source() const;
    void subscribe(PeerId peer);

    const Replica& replica_;
    PeerId super_peer_;
    PeerId named_;
    std::optional<PeerId> source_;
    std::optional<PeerId> stand_in_;  ///< For the named one, until another is named.
    std::set<PeerId> forgers_;
    uint32_t attempt_ = 0;
    LogIndex committed_ = 0;
    TimePoint progressed_ = replica_.runtime.now();
};

}  // namespace throng
