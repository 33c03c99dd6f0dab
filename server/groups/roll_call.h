// What the answers to one roll call say: whether a stalled group can still elect a super-peer, and
// whom to name as its voters if it cannot.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "protocol/schema/lobby.pb.h"
#include "shared/ids.h"
#include "shared/time.h"

namespace throng {

struct RollCall {
    /// Members that could be playing on without us are given up only after this much silence.
    static constexpr Duration kSilenceUntilEvicted = 3s;

    /// A group that should be able to elect, but has not for this long, gets a ruling too.
    static constexpr Duration kLongestElection = 5s;

    struct Verdict {
        std::vector<PeerId> voters;
        std::vector<PeerId> evicted;
    };

    uint32_t number = 0;
    TimePoint began;
    TimePoint next_ask;
    std::map<PeerId, wire::Present> answers{};

    /// Empty if the group should be left to itself. `silence` has every member out of limbo.
    std::optional<Verdict> decide(uint32_t generation, const std::map<PeerId, Duration>& silence,
                                  Duration stalled_for) const;

    bool all_stalled() const;
};

}  // namespace throng
