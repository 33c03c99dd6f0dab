// The measured capacity of one direction of a link, as Mahimahi records it: the milliseconds at
// which a packet of full size can pass. It starts with the run, and repeats after its last one.
#pragma once

#include <algorithm>
#include <vector>

#include "shared/time.h"

namespace throng {

struct CapacityTrace {
    static constexpr size_t kBytesPerOpportunity = 1500;

    /// In rising order, with repeats. The last is above zero.
    std::vector<uint32_t> milliseconds;

    /// Opportunities count from 0, on through the repetitions.
    TimePoint time_of(uint64_t opportunity) const {
        const uint64_t lap = opportunity / milliseconds.size();
        return TimePoint(1ms *
                         static_cast<int64_t>(lap * milliseconds.back() +
                                              milliseconds[opportunity % milliseconds.size()]));
    }

    /// The first opportunity at `time` or later.
    uint64_t first_from(TimePoint time) const {
        const uint64_t due =
            std::chrono::ceil<std::chrono::milliseconds>(time.time_since_epoch()).count();
        // The millisecond at which a lap ends is also the first of the next.
        const uint64_t lap = due > 0 ? (due - 1) / milliseconds.back() : 0;
        const auto found = std::lower_bound(milliseconds.begin(), milliseconds.end(),
                                            due - lap * milliseconds.back());
        return lap * milliseconds.size() + (found - milliseconds.begin());
    }
};

}  // namespace throng
