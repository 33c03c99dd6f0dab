#include "protocol/transport/send_budget.h"

#include <algorithm>

#include "shared/ids.h"

namespace throng {
namespace {

/// What may leave at once after a pause, in time at the rate, and in bytes for fast lines whose
/// buffers may be shallow.
constexpr double kBurstSeconds = 0.02;
constexpr double kLongestBurstBytes = 4000;
/// Timers are no finer than this.
constexpr double kShortestBurstSeconds = 0.002;
/// How much deeper into debt a channel may go than the next.
constexpr double kDebtSeconds = 0.015;
constexpr double kLeastDebtBytes = 150;
constexpr double kMostDebtBytes = 1300;
/// Of the bytes of higher channels.
constexpr std::array<double, kChannelCount> kShares{0, 0, 0.3, 0.2};

}  // namespace

void SendBudget::set_rate(double bytes_per_second, TimePoint now) {
    spend(0, now);
    rate_ = bytes_per_second;
}

TimePoint SendBudget::ready_at(Channel channel, TimePoint now) const {
    const double missing = -debt_allowed(rank_of(channel)) - tokens_at(now);
    return missing <= 0 ? now : now + from_seconds(missing / rate_) + 1us;
}

Channel SendBudget::rank_of(Channel channel) const {
    return owed_[raw(channel)] > 0 ? Channel::Reliable : channel;
}

void SendBudget::spend(size_t bytes, TimePoint now) {
    tokens_ = tokens_at(now) - static_cast<double>(bytes);
    updated_ = now;
}

void SendBudget::spend_unasked(size_t bytes, TimePoint now) {
    const double room = std::max(tokens_at(now) + debt_allowed(Channel::Reliable) - 1, 0.0);
    spend(std::min(bytes, static_cast<size_t>(room)), now);
}

void SendBudget::attribute(Channel channel, size_t bytes) {
    const auto size = static_cast<double>(bytes);
    owed_[raw(channel)] = std::max(owed_[raw(channel)] - size, -kMostDebtBytes);
    for (size_t lower = raw(channel) + 1; lower < kChannelCount; ++lower) {
        owed_[lower] = std::min(owed_[lower] + kShares[lower] * size, kShares[lower]);
    }
}

double SendBudget::debt_allowed(Channel rank) const {
    return std::clamp(rate_ * kDebtSeconds, kLeastDebtBytes, kMostDebtBytes) *
           (raw(Channel::Bulk) - raw(rank));
}

double SendBudget::tokens_at(TimePoint now) const {
    const double burst = std::max(std::min(rate_ * kBurstSeconds, kLongestBurstBytes),
                                  rate_ * kShortestBurstSeconds);
    return std::min(tokens_ + in_seconds(now - updated_) * rate_, burst);
}

}  // namespace throng
