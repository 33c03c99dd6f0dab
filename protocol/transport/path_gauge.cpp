#include "protocol/transport/path_gauge.h"

#include <algorithm>

namespace throng {
namespace {

constexpr Duration kUrgentInterval = 80ms;
constexpr Duration kRecheckInterval = 250ms;
constexpr Duration kOutageInterval = 500ms;
constexpr size_t kMaxUnanswered = 32;
constexpr double kLossGain = 1.0 / 16;

}  // namespace

void PathGauge::sent(const Ping& ping) {
    if (unanswered_.size() == kMaxUnanswered) {
        unanswered_.pop_front();
        counted_ -= counted_ > 0 ? 1 : 0;
    }
    unanswered_.push_back(ping);
    last_ping_ = ping.sent;
    rechecks_ = false;
}

bool PathGauge::answered(uint32_t token, TimePoint now) {
    const auto found = std::find_if(unanswered_.begin(), unanswered_.end(),
                                    [token](const Ping& ping) { return ping.token == token; });
    if (found == unanswered_.end()) {
        return false;
    }
    const Ping ping = *found;
    const bool only_late = found == unanswered_.begin();
    unanswered_.erase(unanswered_.begin(), found + 1);
    // An outage that is over says nothing about the loss from here on.
    if (only_late || misses_ >= kMissesOfAnOutage || !proven()) {
        quality_.loss = loss_before_misses_;
    }
    quality_.loss *= 1 - kLossGain;
    prove(now, now - ping.sent);
    last_confirmed_ = std::max(last_confirmed_, ping.sent);
    return true;
}

void PathGauge::confirm(TimePoint sent, TimePoint now) {
    if (sent > last_confirmed_ && proven()) {
        last_confirmed_ = sent;
        last_answer_ = now;
        quality_.loss = misses_ >= kMissesOfAnOutage ? loss_before_misses_ : quality_.loss;
        misses_ = 0;
        given_up_ = false;
    }
}

void PathGauge::prove(TimePoint now, std::optional<Duration> round_trip) {
    last_answer_ = now;
    counted_ = 0;
    misses_ = 0;
    doubted_ = given_up_ = false;
    loss_before_misses_ = quality_.loss;
    if (round_trip) {
        add_sample(*round_trip);
    }
}

void PathGauge::add_sample(Duration round_trip) {
    PathQuality& q = quality_;
    if (!measured_) {
        measured_ = true;
        q = {round_trip, round_trip, round_trip / 8, q.loss, round_trip};
        samples_.fill(round_trip);
        return;
    }
    std::shift_right(samples_.begin(), samples_.end(), 1);
    samples_[0] = round_trip;
    q.steady_round_trip = *std::min_element(samples_.begin(), samples_.end());
    // An answer that has waited out a stall says nothing about the path.
    round_trip = std::min<Duration>(round_trip, 2 * q.round_trip + 200ms);
    q.jitter += (std::chrono::abs(round_trip - q.round_trip) - q.jitter) / 4;
    q.round_trip += (round_trip - q.round_trip) / 4;
    // Creeps upwards, so that it follows a path that has really become longer.
    q.least_round_trip = std::min<Duration>(round_trip, q.least_round_trip + 1ms);
}

void PathGauge::count_misses(TimePoint now) {
    while (counted_ < unanswered_.size() &&
           now - unanswered_[counted_].sent > quality_.patience()) {
        ++counted_;
        if (++misses_ <= kMissesUntilDown) {
            quality_.loss += (1 - quality_.loss) * kLossGain;
        }
    }
}

PathGauge::Due PathGauge::ping_due(TimePoint now) const {
    const bool is_outage = misses_ >= kMissesOfAnOutage;
    const Duration hurried = is_outage ? kOutageInterval : kUrgentInterval;
    const bool in_doubt = is_outage ? proven() : misses_ > 0 || doubted_ || !proven();
    if (now - last_ping_ >= (rechecks_ ? kRecheckInterval : kCalmInterval)) {
        return Due::Regular;
    }
    return in_doubt && now - last_ping_ >= hurried ? Due::Hurried : Due::No;
}

}  // namespace throng
