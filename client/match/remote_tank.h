// Another player's tank, rebuilt from updates that arrive late, out of order or not at all. It is
// shown a little in the past, just far enough that there is usually an update on either side.
#pragma once

#include <deque>

#include "client/match/codec.h"

namespace throng {

class RemoteTank {
public:
    /// How far a tank coasts beyond its last update before it stops.
    static constexpr Duration kMaxExtrapolation = 250ms;

    /// `now` is the match time of arrival.
    void receive(const Movement& movement, Duration now);

    /// Call once a tick. Empty before the first update.
    std::optional<Movement> advance(Duration now);

    /// Null before the first update.
    const Movement* newest() const { return updates_.empty() ? nullptr : &updates_.back(); }

private:
    std::deque<Movement> updates_;  ///< In order of tick.
    double wanted_delay_ = 0;       ///< In seconds, as is the next.
    double delay_ = 0;
};

}  // namespace throng
