// Times each late joiner from its roster until it is a voter in its own committed log.
#pragma once

#include "tools/harness/recording.h"
#include "tools/harness/world.h"

namespace throng {

class JoinWatch {
public:
    explicit JoinWatch(Recording& recording) : recording_(recording) {}

    /// Call this once a tick.
    void sample(const SimulatedPlayer& player, TimePoint now);

private:
    struct Membership {
        std::pair<MatchId, PeerId> id;
        std::optional<TimePoint> joining_since;
    };

    Recording& recording_;
    std::map<size_t, Membership> memberships_;  ///< The latest of each host.
};

}  // namespace throng
