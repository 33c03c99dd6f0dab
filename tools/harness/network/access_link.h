// One direction of a host's connection to the internet.
#pragma once

#include <deque>
#include <optional>
#include <utility>

#include "shared/random.h"
#include "tools/harness/network/conditions.h"

namespace throng {

class AccessLink {
public:
    enum class Way { Up, Down };

    explicit AccessLink(Way way) : way_(way) {}

    /// When a datagram of `bytes`, headers included, has got through the queue and the link behind
    /// it. Empty if it is too large, lost, or finds the queue full.
    std::optional<TimePoint> pass(const Conditions& conditions, size_t bytes, TimePoint now,
                                  Random& random);
    /// Lets nothing through until then, and keeps what fits its queue, as a radio link does.
    void hold(TimePoint until) { held_until_ = std::max(held_until_, until); }

    /// The longest that a datagram which entered the queue since the last call has to wait there.
    Duration take_queueing_delay() { return std::exchange(longest_wait_, 0s); }

private:
    /// From a datagram's first byte to its last.
    struct Transmission {
        TimePoint start;
        TimePoint end;
    };

    std::optional<Transmission> send_at_rate(int kbit, size_t queue_bytes, size_t bytes,
                                             TimePoint now);
    std::optional<Transmission> send_on_trace(const CapacityTrace& trace, size_t queue_bytes,
                                              size_t bytes, TimePoint now);
    bool loses(const Conditions& conditions, Random& random);

    Way way_;
    bool in_burst_ = false;
    TimePoint busy_until_ = kLongAgo;
    TimePoint held_until_ = kLongAgo;
    size_t held_bytes_ = 0;
    Duration longest_wait_{};

    // On a trace:
    uint64_t bytes_spent_ = 0;  ///< Of all opportunities so far, used or missed.
    std::deque<std::pair<TimePoint, size_t>> queue_;  ///< When each leaves, and its size.
    size_t queued_bytes_ = 0;
};

}  // namespace throng
