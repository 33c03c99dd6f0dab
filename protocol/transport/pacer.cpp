#include "protocol/transport/pacer.h"

#include "protocol/transport/connection.h"

namespace throng {
namespace {

/// Each link starts slowly, so the host needs no limit until it meets one.
constexpr CongestionControl::Rates kHostRates{.least = 2500, .first = 1e9};
constexpr Duration kUplinkDelayTarget = 25ms;
/// Older feedback says nothing about the uplink now.
constexpr Duration kFreshFeedback = 500ms;
constexpr Duration kShortAfterLimit = 2s;
constexpr Duration kLimitLifetime = 30s;

}  // namespace

Pacer::Pacer(Runtime& runtime)
    : runtime_(runtime),
      control_(kHostRates),
      budget_(kHostRates.first),
      timer_(runtime, [this] { flush(); }) {}

void Pacer::wake(Connection& connection) {
    if (!std::exchange(connection.awake_, true)) {
        awake_.push_back(&connection);
    }
    if (std::exchange(next_flush_, kLongAgo) != kLongAgo) {
        timer_.start(0s);
    }
}

void Pacer::forget(Connection& connection) {
    std::erase(awake_, &connection);
}

void Pacer::measure(Multiplexer& link, TimePoint now) {
    const DeliveryTracker::Settled settled = link.take_settled();
    const DeliveryTracker& tracker = link.tracker();
    if (now - tracker.heard() < kFreshFeedback) {
        has_news_ = has_news_ || tracker.heard() >= steered_;
        signal_.bytes_sent += settled.bytes_sent;
        signal_.bytes_arrived += settled.bytes_arrived;
        signal_.delivery_rate += tracker.delivery_rate();
        signal_.round_trip += tracker.round_trip();
        delays_.emplace_back(tracker.queue_delay().forward(), tracker.queue_delay().noise());
    }
}

void Pacer::steer(TimePoint now) {
    if (std::exchange(has_news_, false)) {
        // Not the very least, since a link on the local network does not cross the uplink.
        const auto low = delays_.begin() + (std::ssize(delays_) - 1) / 4;
        std::nth_element(delays_.begin(), low, delays_.end());
        signal_.queue_delay = low->first;
        signal_.target = kUplinkDelayTarget + 2 * low->second;
        signal_.round_trip /= std::ssize(delays_);
        control_.update(signal_, now);
        budget_.set_rate(control_.rate(), now);
        // With one link, there is no telling whose queue it is.
        queue_delay_ = delays_.size() > 1 ? low->first : 0s;
    }
    steered_ = now;
    signal_ = {};
    delays_.clear();
}

bool Pacer::is_short() const {
    return runtime_.now() - limited_at_ < kShortAfterLimit && known_limit();
}

std::optional<double> Pacer::known_limit() const {
    return runtime_.now() - control_.congested_at() < kLimitLifetime
               ? std::optional(control_.rate())
               : std::nullopt;
}

void Pacer::add_turn(Connection& connection, size_t order, TimePoint now) {
    const Multiplexer::Demand demand = connection.demand(budget_, now);
    if (demand.waits_for_host) {
        control_.note_limited();
        limited_at_ = now;
    }
    if (demand.ready == now) {
        turns_.push_back(
            {&connection, demand.channel, budget_.rank_of(demand.channel), demand.urgency, order});
    } else {
        connection.awake_ = demand.ready != TimePoint::max();
        next_flush_ = std::min(next_flush_, demand.ready);
    }
}

// Sending calls no listener, and a routed datagram passes its relay's connection at once. So
// nothing joins the list meanwhile.
void Pacer::flush() {
    const TimePoint now = runtime_.now();
    next_flush_ = TimePoint::max();
    for (size_t order = 0; order < awake_.size(); ++order) {
        add_turn(*awake_[order], order, now);
    }
    const auto later = [](const Turn& a, const Turn& b) {
        return std::tuple(a.rank, b.urgency, a.order) > std::tuple(b.rank, a.urgency, b.order);
    };
    std::make_heap(turns_.begin(), turns_.end(), later);
    while (!turns_.empty()) {
        std::pop_heap(turns_.begin(), turns_.end(), later);
        const Turn turn = turns_.back();
        turns_.pop_back();
        if (budget_.allows(turn.channel, now)) {
            const uint64_t sent_before = datagrams_;
            const ChannelBytes bytes = turn.connection->flush(turn.channel, budget_, now);
            for (size_t index = 0; index < kChannelCount; ++index) {
                bytes_by_channel_[index] += bytes[index];
                budget_.attribute(static_cast<Channel>(index), bytes[index]);
            }
            // ENet's window is shut, or a route has no first relay. The next tick tries again.
            if (datagrams_ == sent_before) {
                turn.connection->awake_ = false;
                continue;
            }
        }
        const size_t before = turns_.size();
        add_turn(*turn.connection, turn.order, now);
        if (turns_.size() > before) {
            std::push_heap(turns_.begin(), turns_.end(), later);
        }
    }
    std::erase_if(awake_, [](const Connection* connection) { return !connection->awake_; });
    if (next_flush_ != TimePoint::max()) {
        timer_.start(next_flush_ - now);
    }
}

}  // namespace throng
