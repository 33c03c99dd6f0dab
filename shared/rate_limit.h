// A token bucket: allows a burst, then a steady rate.
#pragma once

#include <algorithm>

#include "shared/time.h"

namespace throng {

class RateLimit {
public:
    RateLimit(double per_second, double burst) : per_second_(per_second), burst_(burst) {}

    /// Spends `cost` tokens if that many are there.
    bool allow(TimePoint now, double cost = 1) {
        tokens_ = std::min(burst_, tokens_ + in_seconds(now - updated_) * per_second_);
        updated_ = now;
        if (tokens_ < cost) {
            return false;
        }
        tokens_ -= cost;
        return true;
    }

private:
    double per_second_;
    double burst_;
    double tokens_ = 0;
    TimePoint updated_ = kLongAgo;
};

}  // namespace throng
