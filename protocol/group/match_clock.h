// The time that a group shares. It follows the super-peer's clock by running slightly faster or
// slower, so it never goes back and a correction is never seen as a jump.
#pragma once

#include <deque>
#include <optional>

#include "shared/time.h"

namespace throng {

class MatchClock {
public:
    /// The most by which a correction changes the clock's rate.
    static constexpr double kMaxSlew = 0.05;
    /// A clock this far behind has been asleep, and jumps ahead instead.
    static constexpr Duration kJumpThreshold = 2s;

    /// Empty until the first reading or lead().
    std::optional<Duration> at(TimePoint now) const;

    /// A reading of the super-peer's clock, with the estimated one-way delay added.
    void follow(Duration reading, TimePoint now);

    /// Makes this the clock that others follow, showing no less than `at_least`.
    void lead(Duration at_least, TimePoint now);

    /// Drops the readings of a former super-peer.
    void forget_readings() { offsets_.clear(); }

    /// Whether no clock within a tenth of our pace could show that yet.
    bool is_too_early(Duration reading, TimePoint now) const;

private:
    Duration offset_at(TimePoint now) const;
    void aim(Duration offset, Duration target, TimePoint now);

    bool running_ = false;
    std::pair<Duration, TimePoint> first_;  ///< What it showed when it began to run.
    // An offset is match time minus local time. It moves from `offset_` at `since_` to `target_`.
    Duration offset_{};
    Duration target_{};
    TimePoint since_;
    std::deque<Duration> offsets_;
};

}  // namespace throng
