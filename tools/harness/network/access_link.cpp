#include "tools/harness/network/access_link.h"

#include <algorithm>

namespace throng {

std::optional<TimePoint> AccessLink::pass(const Conditions& conditions, size_t bytes, TimePoint now,
                                          Random& random) {
    if (bytes > conditions.mtu) {
        return std::nullopt;
    }
    held_bytes_ = now < held_until_ ? held_bytes_ + bytes : 0;
    if (held_bytes_ > conditions.queue_bytes) {
        return std::nullopt;
    }
    const bool up = way_ == Way::Up;
    const auto& trace = up ? conditions.upload_trace : conditions.download_trace;
    const auto sent = trace ? send_on_trace(*trace, conditions.queue_bytes, bytes, now)
                            : send_at_rate(up ? conditions.upload_kbit : conditions.download_kbit,
                                           conditions.queue_bytes, bytes, now);
    if (!sent) {
        return std::nullopt;
    }
    longest_wait_ = std::max(longest_wait_, sent->start - now);
    return loses(conditions, random) ? std::nullopt : std::optional(sent->end);
}

std::optional<AccessLink::Transmission> AccessLink::send_at_rate(int kbit, size_t queue_bytes,
                                                                 size_t bytes, TimePoint now) {
    now = std::max(now, held_until_);
    if (kbit == 0) {
        return Transmission{now, now};
    }
    const auto sending = [kbit](size_t size) { return Duration(size * 8000 / kbit); };
    const TimePoint start = std::max(busy_until_, now);
    if (start + sending(bytes) - now > sending(std::max(queue_bytes, bytes))) {
        return std::nullopt;
    }
    busy_until_ = start + sending(bytes);
    return Transmission{start, busy_until_};
}

// Datagrams share an opportunity, and one may span two. An opportunity that finds the queue empty
// is lost.
std::optional<AccessLink::Transmission> AccessLink::send_on_trace(const CapacityTrace& trace,
                                                                  size_t queue_bytes, size_t bytes,
                                                                  TimePoint now) {
    constexpr size_t kShare = CapacityTrace::kBytesPerOpportunity;
    for (; !queue_.empty() && queue_.front().first <= now; queue_.pop_front()) {
        queued_bytes_ -= queue_.front().second;
    }
    if (queued_bytes_ + bytes > std::max(queue_bytes, bytes)) {
        return std::nullopt;
    }
    const uint64_t first_byte =
        std::max(bytes_spent_, trace.first_from(std::max(now, held_until_)) * kShare);
    bytes_spent_ = first_byte + bytes;
    const Transmission sent{trace.time_of(first_byte / kShare),
                            trace.time_of((bytes_spent_ - 1) / kShare)};
    queue_.emplace_back(sent.end, bytes);
    queued_bytes_ += bytes;
    return sent;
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
