#include "protocol/transport/pacer.h"

#include "protocol/transport/connection.h"

namespace throng {
namespace {

/// A host has no limit until it meets one.
constexpr CongestionControl::Rates kHostRates{.least = 2500, .first = 1e9};
constexpr double kFirstRateOfHomeLine = 32000;
constexpr double kShareForRelaying = 0.6;
constexpr double kRelayBurstSeconds = 0.15;
/// What is relayed would keep a longer queue from draining, and is better off on another route.
constexpr Duration kLongestQueueForRelaying = 200ms;
constexpr double kHurriedPingsPerSecond = 40;
constexpr double kHurriedPingsAtOnce = 24;
/// On a short upload, a hurried ping counts as this many.
constexpr double kCostOfPingWhenShort = 2.5;
constexpr Duration kUplinkDelayTarget = 25ms;
/// Older feedback says nothing about the uplink now.
constexpr Duration kFreshDelay = 450ms;
constexpr Duration kFreshDeliveryRate = 1200ms;
constexpr Duration kShortAfterLimit = 2s;
constexpr Duration kLimitLifetime = 30s;

}  // namespace

Pacer::Pacer(Runtime& runtime)
    : runtime_(runtime),
      control_(kHostRates),
      budget_(kHostRates.first),
      hurried_pings_(kHurriedPingsPerSecond, kHurriedPingsAtOnce),
      relayed_seconds_(kShareForRelaying, kRelayBurstSeconds),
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

void Pacer::spend(size_t payload_bytes) {
    ++datagrams_;
    const size_t bytes = payload_bytes + SendBudget::kHeaderBytes;
    is_asked_ ? budget_.spend(bytes, runtime_.now()) : budget_.spend_unasked(bytes, runtime_.now());
}

// What is relayed cannot wait, and comes in bunches. So it has a bucket of its own, which is deep,
// and leaves a part of the budget to our own traffic.
bool Pacer::admits_relayed(size_t payload_bytes) {
    const TimePoint now = runtime_.now();
    const double seconds =
        static_cast<double>(payload_bytes + SendBudget::kHeaderBytes) / budget_.rate();
    if (queue_delay_ < kLongestQueueForRelaying && relayed_seconds_.allow(now, seconds)) {
        return true;
    }
    control_.note_limited();
    limited_at_ = now;
    return false;
}

void Pacer::start_slowly() {
    control_ = CongestionControl({kHostRates.least, kFirstRateOfHomeLine});
    budget_.set_rate(control_.rate(), runtime_.now());
}

bool Pacer::allows_hurried_ping() {
    return hurried_pings_.allow(runtime_.now(), is_short() ? kCostOfPingWhenShort : 1);
}

void Pacer::measure(Multiplexer& link, TimePoint now) {
    const DeliveryTracker::Settled settled = link.take_settled();
    const DeliveryTracker& tracker = link.tracker();
    ++links_;
    if (now - tracker.heard() < kFreshDeliveryRate) {
        signal_.delivery_rate += tracker.delivery_rate();
    }
    if (now - tracker.heard() < kFreshDelay) {
        has_news_ = has_news_ || tracker.heard() >= steered_;
        signal_.bytes_sent += settled.bytes_sent;
        signal_.bytes_arrived += settled.bytes_arrived;
        signal_.round_trip += tracker.round_trip();
        delays_.emplace_back(tracker.queue_delay().forward(), tracker.queue_delay().noise());
    }
}

void Pacer::steer(TimePoint now) {
    // One link of many does not speak for the uplink.
    const size_t least_links = std::exchange(links_, 0) > 2 ? 2 : 1;
    if (std::exchange(has_news_, false) && delays_.size() >= least_links && is_steered_) {
        // Not the very least, since a link on the local network does not cross the uplink.
        const auto low = delays_.begin() + (std::ssize(delays_) - 1) / 4;
        std::nth_element(delays_.begin(), low, delays_.end());
        signal_.queue_delay = low->first;
        signal_.target = kUplinkDelayTarget + 2 * low->second;
        signal_.round_trip /= std::ssize(delays_);
        control_.update(signal_, now);
        budget_.set_rate(control_.rate(), now);
        // The links hear of a queue at different times, and must not answer for the uplink's. With
        // one link, there is no telling whose it is.
        queue_delay_ =
            std::max(delays_.size() > 1 ? low->first * 3 / 2 : 0s, queue_delay_ * 19 / 20);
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
            is_asked_ = true;
            const ChannelBytes bytes = turn.connection->flush(turn.channel, budget_, now);
            is_asked_ = false;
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
