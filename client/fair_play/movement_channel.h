// Sends and takes movement. It goes unsigned, which is a third of the size, until a receiver has
// cause for doubt. From then on that receiver gets it signed, and so can show it to the others.
#pragma once

#include "client/match/codec.h"
#include "protocol/group/group.h"

namespace throng {

namespace wire {
class SignedMovement;
}

/// As a GameMessage.
Bytes sign_movement(ByteView movement, const Roster& roster, const Identity& author);

class MovementChannel {
public:
    MovementChannel(Runtime& runtime, Group& group) : runtime_(runtime), group_(group) {}

    /// `weight` is as in StreamOptions.
    void send(const Movement& movement, const std::function<float(PeerId)>& weight);
    void on_demand(PeerId from) { demanders_.insert(from); }

    /// Demands signatures of `peer`, and for a while shows the others what it has signed.
    void doubt(PeerId peer);
    bool needs_signature(PeerId peer) const { return doubts_.contains(peer); }
    /// Empty unless its author has signed it.
    std::optional<Movement> open(PeerId from, const wire::SignedMovement& message);

    void tick();

private:
    struct Doubt {
        TimePoint renewed;
        TimePoint next_action = kLongAgo;
        Bytes newest;  ///< As a GameMessage.
        /// It has had time to reach the others from its author.
        Bytes to_show;
    };

    Runtime& runtime_;
    Group& group_;
    std::set<PeerId> demanders_;
    std::map<PeerId, Doubt> doubts_;
    std::map<PeerId, RateLimit> shown_by_;
};

}  // namespace throng
