// Which of a player's updates one receiver gets from a sender whose budget keeps changing.
#pragma once

#include "client/match/codec.h"
#include "shared/random.h"

namespace throng {

/// From 30 down to 2 updates a second at irregular multiples of two ticks, with outages of up to
/// 4 s.
class RateSchedule {
public:
    explicit RateSchedule(uint64_t seed);

    /// Ticks must rise.
    bool sends(Tick tick);

private:
    Random random_;
    int longest_interval_;  ///< In pairs of ticks, as the next.
    int interval_ = 1;
    Tick next_change_ = 0;
    Tick next_update_ = 0;
};

}  // namespace throng
