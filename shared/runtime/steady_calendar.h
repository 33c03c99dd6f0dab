// Calendar time that runs on from one reading by the monotonic clock, and so never jumps.
#pragma once

#include "shared/time.h"

namespace throng {

struct SteadyCalendar {
    WallTime reading;
    TimePoint read_at;

    WallTime at(TimePoint now) const {
        return reading + std::chrono::floor<std::chrono::seconds>(now - read_at);
    }
};

}  // namespace throng
