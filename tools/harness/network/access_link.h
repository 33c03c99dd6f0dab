// One direction of a host's connection to the internet.
#pragma once

#include <optional>

#include "shared/random.h"
#include "tools/harness/network/conditions.h"

namespace throng {

class AccessLink {
public:
    /// When a datagram of `bytes`, headers included, has got through the queue in front of a link
    /// of `kbit`. Empty if it is too large, lost, or finds the queue full.
    std::optional<TimePoint> pass(const Conditions& conditions, int kbit, size_t bytes,
                                  TimePoint now, Random& random);
    /// Lets nothing through until then, and keeps what fits its queue, as a radio link does.
    void hold(TimePoint until) { held_until_ = std::max(held_until_, until); }

private:
    bool loses(const Conditions& conditions, Random& random);

    bool in_burst_ = false;
    TimePoint busy_until_ = kLongAgo;
    TimePoint held_until_ = kLongAgo;
    size_t held_bytes_ = 0;
};

}  // namespace throng
