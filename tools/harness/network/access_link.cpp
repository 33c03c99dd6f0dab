#include "tools/harness/network/access_link.h"

#include <algorithm>

namespace throng {

std::optional<TimePoint> AccessLink::pass(const Conditions& conditions, int kbit, size_t bytes,
                                          TimePoint now, Random& random) {
    if (bytes > conditions.mtu) {
        return std::nullopt;
    }
    held_bytes_ = now < held_until_ ? held_bytes_ + bytes : 0;
    if (held_bytes_ > conditions.queue_bytes) {
        return std::nullopt;
    }
    now = std::max(now, held_until_);
    TimePoint through = now;
    if (kbit > 0) {
        const auto sending = [kbit](size_t size) { return Duration(size * 8000 / kbit); };
        through = std::max(busy_until_, now) + sending(bytes);
        if (through - now > sending(std::max(conditions.queue_bytes, bytes))) {
            return std::nullopt;
        }
        busy_until_ = through;
    }
    return loses(conditions, random) ? std::nullopt : std::optional(through);
}

// Gilbert's model: two states, whose rates of change give the wanted loss and mean burst length.
bool AccessLink::loses(const Conditions& conditions, Random& random) {
    if (conditions.burst <= 1 || conditions.loss >= 0.5) {
        return random.chance(conditions.loss);
    }
    const double recovery = 1 / conditions.burst;
    in_burst_ = in_burst_ ? !random.chance(recovery)
                          : random.chance(recovery * conditions.loss / (1 - conditions.loss));
    return in_burst_;
}

}  // namespace throng
