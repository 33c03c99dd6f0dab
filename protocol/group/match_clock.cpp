#include "protocol/group/match_clock.h"

#include <algorithm>
#include <utility>

namespace throng {
namespace {

constexpr size_t kReadingsKept = 32;
/// A reading can wait in a queue for as long as a connection lasts without an answer.
constexpr Duration kOldestReading = 12s;

}  // namespace

std::optional<Duration> MatchClock::at(TimePoint now) const {
    return running_ ? std::optional(now.time_since_epoch() + offset_at(now)) : std::nullopt;
}

bool MatchClock::is_too_early(Duration reading, TimePoint now) const {
    return running_ && reading > first_.first + (now - first_.second) * 11 / 10 + kOldestReading;
}

void MatchClock::follow(Duration reading, TimePoint now) {
    if (offsets_.size() == kReadingsKept) {
        offsets_.pop_front();
    }
    offsets_.push_back(reading - now.time_since_epoch());
    // Queues only ever make a reading late, so the largest offset is the truest.
    const Duration target = *std::max_element(offsets_.begin(), offsets_.end());
    const bool jump = !running_ || target - offset_at(now) > kJumpThreshold;
    aim(jump ? target : offset_at(now), target, now);
}

void MatchClock::lead(Duration at_least, TimePoint now) {
    const Duration offset = std::max(at(now).value_or(0s), at_least) - now.time_since_epoch();
    aim(offset, offset, now);
    forget_readings();
}

Duration MatchClock::offset_at(TimePoint now) const {
    const Duration most = from_seconds(in_seconds(now - since_) * kMaxSlew);
    return offset_ + std::clamp(target_ - offset_, -most, most);
}

void MatchClock::aim(Duration offset, Duration target, TimePoint now) {
    if (!std::exchange(running_, true)) {
        first_ = {now.time_since_epoch() + offset, now};
    }
    offset_ = offset;
    target_ = target;
    since_ = now;
}

}  // namespace throng
