#include "protocol/transport/congestion_control.h"

#include <algorithm>
#include <utility>

namespace throng {
namespace {

constexpr double kMostRate = 2e9;
constexpr Duration kAdjustInterval = 100ms;

// Shares of the delivery rate: just over the target, far over it, and once the queue is gone.
constexpr double kGentleBackoff = 0.9;
constexpr double kHardBackoff = 0.5;
constexpr double kAfterBackoff = 0.88;
/// An excess of this much would take all of the rate.
constexpr double kDrainSeconds = 0.6;
/// One odd measurement of the delivery rate must not stop the line.
constexpr double kLargestCut = 0.5;
constexpr Duration kLeastQueueGrowth = 15ms;

/// A queue that has not shrunk in this time, although we send less than arrives, is not ours.
constexpr Duration kDrainCheckInterval = 1500ms;
constexpr Duration kMostToleratedDelay = 400ms;

constexpr double kSlowStartGain = 0.5;
// The gain stays small for a number of increases, around the last capacity, and then rises as a
// square.
constexpr double kLeastGain = 0.01;
constexpr double kMostGain = 0.3;
constexpr int kCarefulIncreases = 12;
constexpr double kGainCurve = 0.001;
/// While a queue is forming, the rate does not grow beyond this many times what is delivered.
constexpr double kMostOvershoot = 1.2;
/// Far below what has lately been delivered, as after an outage, it is not careful.
constexpr double kFarBelow = 0.6;
constexpr double kRecoveryGain = 0.2;
constexpr double kFadingSeconds = 20;
constexpr double kFadingByEpisode = 0.85;
/// Where feedback is rare, one increase makes up for this many intervals at most.
constexpr double kMostIntervals = 3;
/// Bytes a second. It lets flows that share a line converge.
constexpr double kAdditiveIncrease = 60;
constexpr Duration kUntilForgotten = 3s;
constexpr double kIdleGain = 0.05;

constexpr Duration kLeastLossInterval = 300ms;
constexpr Duration kLongestLossInterval = 2s;
constexpr double kLeastBytesForLoss = 8000;
constexpr double kBytesLostByChance = 700;
/// Beyond what is tolerated: when the budget is in full use, and when it is not.
constexpr double kCongestiveLoss = 0.1;
constexpr double kCongestiveLossWhenIdle = 0.3;

}  // namespace

void CongestionControl::update(const Signal& signal, TimePoint now) {
    loss_.limited = loss_.limited || limited_;
    weigh_loss(signal, now);
    const Duration excess = signal.queue_delay - signal.target - tolerated_delay_;
    if (excess > 0s) {
        back_off(signal, excess, now);
    } else {
        if (std::exchange(episode_, std::nullopt)) {
            recent_best_ *= kFadingByEpisode;
            rate_ = std::max(rate_, kAfterBackoff * capacity_);
        }
        grow(signal, now);
    }
    rate_ = std::clamp(rate_, rates_.least * signal.weight, kMostRate);
}

void CongestionControl::back_off(const Signal& signal, Duration excess, TimePoint now) {
    if (episode_ && now - adjusted_ < kAdjustInterval) {
        return;
    }
    // What is delivered falls with what we send. It shows a smaller capacity only if the queue
    // grows all the same.
    if (!episode_ || signal.queue_delay > episode_->delay_at_cut * 5 / 4 + kLeastQueueGrowth) {
        capacity_ = std::max(signal.delivery_rate, kLargestCut * std::min(rate_, recent_best_));
        episode_ = episode_.value_or(Episode{capacity_, now, signal.queue_delay});
        episode_->delay_at_cut = signal.queue_delay;
    }
    const double share =
        std::max(kGentleBackoff - in_seconds(excess) / kDrainSeconds, kHardBackoff);
    rate_ = std::min(rate_, share * capacity_);
    adjusted_ = congested_at_ = now;
    increases_ = 0;
    limited_ = false;
    episode_->delay_at_check = std::max(episode_->delay_at_check, signal.queue_delay);
    if (now - episode_->checked < kDrainCheckInterval + signal.round_trip) {
        return;
    }
    const bool stands = signal.queue_delay > episode_->delay_at_check * 4 / 5;
    if (stands && signal.delivery_rate < kGentleBackoff * rate_ * kGentleBackoff) {
        capacity_ = std::max(signal.delivery_rate, kLargestCut * rate_);
    } else if (stands && signal.queue_delay < kMostToleratedDelay + signal.target) {
        tolerated_delay_ = signal.queue_delay;
        capacity_ = std::max(capacity_, episode_->first_capacity);
    }
    episode_->checked = now;
    episode_->delay_at_check = signal.queue_delay;
}

void CongestionControl::weigh_loss(const Signal& signal, TimePoint now) {
    if (now < loss_.since) {
        return;
    }
    loss_.sent += signal.bytes_sent;
    loss_.arrived += signal.bytes_arrived;
    const Duration needed =
        loss_.sent >= kLeastBytesForLoss ? kLeastLossInterval : kLongestLossInterval;
    if (now - loss_.since < needed) {
        return;
    }
    const LossCount count = std::exchange(loss_, {now});
    const double loss = count.sent > 0 ? 1 - count.arrived / count.sent : 0;
    const auto earlier = std::exchange(loss_cut_, std::nullopt);
    const double chance = kBytesLostByChance / std::max(count.sent, 1.0);
    if (loss <
        tolerated_loss_ + chance + (count.limited ? kCongestiveLoss : kCongestiveLossWhenIdle)) {
        tolerated_loss_ -= std::max(tolerated_loss_ - std::max(loss, 0.0), 0.0) / 4;
    } else if (earlier && loss > 0.6 * earlier->loss) {
        tolerated_loss_ = loss;
        rate_ = episode_ ? rate_ : std::max(rate_, earlier->rate_before);
    } else {
        loss_cut_ = {loss, rate_};
        capacity_ = signal.delivery_rate / (1 - std::min(tolerated_loss_, 0.9));
        rate_ = std::min(rate_, kGentleBackoff * capacity_);
        congested_at_ = now;
        increases_ = 0;
        // What is on its way was sent at the old rate.
        loss_.since = now + signal.round_trip + kAdjustInterval;
    }
}

void CongestionControl::grow(const Signal& signal, TimePoint now) {
    const bool slow_start = congested_at_ == kLongAgo;
    const Duration interval = slow_start ? std::max<Duration>(signal.round_trip, 5ms)
                                         : std::max(kAdjustInterval, signal.round_trip * 2 / 3);
    if (now - adjusted_ < interval) {
        return;
    }
    const double intervals =
        std::min(in_seconds(now - adjusted_) / in_seconds(interval), kMostIntervals);
    adjusted_ = now;
    recent_best_ = std::max(recent_best_ * (1 - intervals * in_seconds(interval) / kFadingSeconds),
                            signal.delivery_rate);
    tolerated_delay_ -=
        std::clamp<Duration>(tolerated_delay_ - signal.queue_delay, 0s, tolerated_delay_) / 16;
    if (!std::exchange(limited_, false)) {
        const bool forgets = rate_ < rates_.idle && now - congested_at_ > kUntilForgotten;
        rate_ += forgets ? rate_ * kIdleGain * intervals : 0;
        return;
    }
    if (signal.queue_delay > kLeastQueueGrowth && rate_ > kMostOvershoot * signal.delivery_rate) {
        return;
    }
    increases_ = std::min(increases_ + intervals, 100.0);
    const double beyond = std::max(increases_ - kCarefulIncreases, 0.0);
    const double least = rate_ < kFarBelow * recent_best_ ? kRecoveryGain
                         : rate_ < rates_.idle && signal.queue_delay < signal.target / 3
                             ? kIdleGain
                             : kLeastGain;
    const double gain = std::min((least + kGainCurve * beyond * beyond) * intervals, kMostGain);
    rate_ += rate_ * (slow_start ? kSlowStartGain : gain) +
             kAdditiveIncrease * signal.weight * intervals;
}

}  // namespace throng
