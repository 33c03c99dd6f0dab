#include "tools/cheat/rate_schedule.h"

namespace throng {
namespace {

constexpr std::array kLongestIntervals{3, 6, 15};
constexpr double kOutagesPerChange = 0.05;

}  // namespace

RateSchedule::RateSchedule(uint64_t seed)
    : random_(seed),
      longest_interval_(kLongestIntervals[random_.below(kLongestIntervals.size())]) {}

bool RateSchedule::sends(Tick tick) {
    if (tick < next_update_) {
        return false;
    }
    Tick outage = 0;
    if (tick >= next_change_) {
        interval_ = random_.between(1, longest_interval_);
        outage = random_.chance(kOutagesPerChange) ? random_.between(200ms, 4s) / kTickLength : 0;
        next_change_ = tick + random_.between(200ms, 3s) / kTickLength;
    }
    const Tick pairs = std::clamp(interval_ + random_.between(-1, 1), 1, longest_interval_);
    next_update_ = tick + std::max(2 * pairs, outage);
    return true;
}

}  // namespace throng
