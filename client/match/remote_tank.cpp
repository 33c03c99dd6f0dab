#include "client/match/remote_tank.h"

#include <numbers>

namespace throng {
namespace {

constexpr size_t kUpdatesKept = 32;
/// Two intervals between updates, so that one may be lost.
constexpr double kSafetyMargin = 2.0 / 30;
constexpr double kMaxDelay = 0.8;
/// The most that a tick changes the delay, which keeps playback within a tenth of true speed.
constexpr double kDelayChangePerTick = 0.1 / 60;
/// No honest clock is this far ahead of ours.
constexpr Duration kMaxEarliness = 1s;

double seconds_at(Tick tick) {
    return in_seconds(tick * kTickLength);
}

Tank blend(const Tank& from, const Tank& to, float share) {
    const float turn = std::remainder(to.aim - from.aim, 2 * std::numbers::pi_v<float>);
    return {from.position + (to.position - from.position) * share,
            from.velocity + (to.velocity - from.velocity) * share, from.aim + turn * share};
}

}  // namespace

void RemoteTank::receive(const Movement& movement, Duration now) {
    const auto place = std::find_if(updates_.begin(), updates_.end(), [&](const Movement& other) {
        return other.tick >= movement.tick;
    });
    if (movement.tick * kTickLength > now + kMaxEarliness ||
        (place != updates_.end() && place->tick == movement.tick)) {
        return;
    }
    const double needed =
        std::clamp(in_seconds(now) - seconds_at(movement.tick) + kSafetyMargin, 0.0, kMaxDelay);
    if (updates_.empty()) {
        delay_ = wanted_delay_ = needed;
    }
    // Quick to rise and slow to fall, so that it settles near the latest of the arrivals.
    wanted_delay_ += (needed - wanted_delay_) * (needed > wanted_delay_ ? 0.25 : 0.02);
    updates_.insert(place, movement);
    if (updates_.size() > kUpdatesKept) {
        updates_.pop_front();
    }
}

std::optional<Movement> RemoteTank::advance(Duration now) {
    if (updates_.empty()) {
        return std::nullopt;
    }
    delay_ += std::clamp(wanted_delay_ - delay_, -kDelayChangePerTick, kDelayChangePerTick);
    const double shown = in_seconds(now) - delay_;
    while (updates_.size() > 1 && seconds_at(updates_[1].tick) <= shown) {
        updates_.pop_front();
    }
    Movement result = updates_.front();
    const double since = std::max(shown - seconds_at(result.tick), 0.0);
    if (updates_.size() == 1) {
        const auto coasted = static_cast<float>(std::min(since, in_seconds(kMaxExtrapolation)));
        result.tank.position = result.tank.position + result.tank.velocity * coasted;
    } else if (const Movement& next = updates_[1]; next.life == result.life) {
        result.tank = blend(result.tank, next.tank,
                            static_cast<float>(since / seconds_at(next.tick - result.tick)));
    }
    return result;
}

}  // namespace throng
