// Finds out whether a path carries datagrams of the full size. Until it has, they stay small.
#pragma once

#include <utility>

#include "shared/time.h"

namespace throng {

constexpr const char* kSmallMtu =
    "the path MTU is too small: large datagrams vanish, and Throng needs 1,280 bytes";

class MtuProbe {
public:
    /// Nothing is probed before this.
    void want() { wanted_ = true; }
    /// Whether to send a probe now. One counts as lost only if something sent after it, at
    /// `confirmed`, has arrived.
    bool is_due(TimePoint confirmed, TimePoint now) {
        const Duration pause = failures_ < kFailuresOfNarrowPath ? kInterval : kSlowInterval;
        if (!wanted_ || wide_ || confirmed <= sent_ || now - sent_ < pause) {
            return false;
        }
        failures_ += sent_ != kLongAgo ? 1 : 0;
        sent_ = now;
        return true;
    }
    /// One that we have not asked for is about an earlier path.
    void on_answer() { wide_ = sent_ != kLongAgo; }
    /// Large datagrams seem to vanish, so a path that was wide is probed again.
    void doubt() { failures_ = std::exchange(wide_, false) ? 0 : failures_; }

    bool is_wide() const { return wide_; }
    bool is_narrow() const { return !wide_ && failures_ >= kFailuresOfNarrowPath; }

private:
    static constexpr int kFailuresOfNarrowPath = 6;
    static constexpr Duration kInterval = 500ms;
    static constexpr Duration kSlowInterval = 20s;

    bool wanted_ = false;
    bool wide_ = false;
    int failures_ = 0;
    TimePoint sent_ = kLongAgo;
};

}  // namespace throng
