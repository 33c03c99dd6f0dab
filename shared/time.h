// Time as logic sees it. Only a Runtime can tell the time.
#pragma once

#include <chrono>
#include <cstdint>

namespace throng {

using namespace std::chrono_literals;

using Duration = std::chrono::microseconds;

/// The monotonic clock of a Runtime. Its origin means nothing.
struct RuntimeClock {
    using duration = Duration;
};
using TimePoint = std::chrono::time_point<RuntimeClock>;

/// Before every moment that a Runtime reports, by more than any timeout.
constexpr TimePoint kLongAgo{-24h * 365};

/// Calendar time, for certificates and records.
using WallTime = std::chrono::sys_seconds;

constexpr int64_t whole_ms(Duration duration) {
    return std::chrono::duration_cast<std::chrono::milliseconds>(duration).count();
}

constexpr double in_seconds(Duration duration) {
    return std::chrono::duration<double>(duration).count();
}

constexpr Duration from_seconds(double seconds) {
    return std::chrono::round<Duration>(std::chrono::duration<double>(seconds));
}

constexpr int64_t unix_seconds(WallTime time) {
    return time.time_since_epoch().count();
}

constexpr WallTime from_unix_seconds(int64_t seconds) {
    return WallTime(std::chrono::seconds(seconds));
}

}  // namespace throng
