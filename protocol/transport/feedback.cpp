#include "protocol/transport/feedback.h"

#include <algorithm>
#include <utility>

namespace throng {
namespace {

constexpr Duration kHoldUnit = 2ms;
constexpr uint32_t kBytesMask = 0xffffff;
constexpr size_t kMostInFlight = 1024;

/// The least round trip creeps upwards by this share of the time, since a path can become longer.
constexpr double kCreep = 0.002;
/// Beyond this much more than the last path's, a round trip is taken to hold a queue.
constexpr Duration kLongestDetour = 300ms;
/// Clocks differ in pace by less than this.
constexpr double kMostSkew = 0.1;
/// Rounding, and what the least round trip so far may still hold of a queue.
constexpr Duration kTimingError = 10ms;
constexpr Duration kShortestSkewBaseline = 1s;
constexpr Duration kLargestNoise = 50ms;

constexpr Duration kDeliveryInterval = 350ms;
constexpr Duration kArrivalSpacing = 30ms;

}  // namespace

Feedback Feedback::decode(ByteReader& reader) {
    return {reader.number<uint16_t>(), reader.number<uint16_t>(),
            kHoldUnit * reader.number<uint8_t>(), reader.number<uint32_t>(3)};
}

void Feedback::encode(ByteWriter& writer) const {
    writer.number(sequence, 2)
        .number(arrival_ms, 2)
        .number(std::min(held, kLongestHold) / kHoldUnit, 1)
        .number(bytes, 3);
}

void QueueDelay::add(Duration round_trip, Duration one_way, TimePoint now) {
    const bool first = sampled_ == kLongAgo;
    const Duration elapsed = now - std::exchange(sampled_, now);
    const Duration creep = first ? 0s : from_seconds(in_seconds(elapsed) * kCreep);
    const Duration least = least_round_trip_ = std::min(round_trip, least_round_trip_ + creep);
    const Duration both_ways = round_trip - least;

    if (first || round_trip < reference_.round_trip - kTimingError) {
        reference_ = {now, round_trip, one_way};
    } else if (now - reference_.time > kShortestSkewBaseline) {
        // The least skew that explains the two samples, whichever way their queues were.
        const Duration change = one_way - reference_.one_way;
        const Duration queue_then = std::max<Duration>(reference_.round_trip - least, 0s);
        const double seconds = in_seconds(now - reference_.time);
        skew_ = std::clamp(0.0, in_seconds(change - both_ways - kTimingError) / seconds,
                           in_seconds(change + queue_then + kTimingError) / seconds);
        skew_ = std::clamp(skew_, -kMostSkew, kMostSkew);
    }
    const Duration expected =
        first ? one_way - forward() : base_ + from_seconds(in_seconds(elapsed) * skew_);
    base_ = std::clamp(expected, one_way - both_ways, one_way);
    const Duration step = one_way - base_ - samples_[0];
    // A queue that keeps filling or draining is no noise.
    if ((step > 0s) != (samples_[0] > samples_[1]) || std::chrono::abs(step) < noise_) {
        noise_ += (std::min(std::chrono::abs(step), kLargestNoise) - noise_) / 16;
    }
    samples_ = {one_way - base_, samples_[0]};
}

void QueueDelay::change_path(Duration least) {
    least_round_trip_ = std::min(least, least_round_trip_ + kLongestDetour);
    sampled_ = kLongAgo;
}

void DeliveryTracker::on_sent(uint16_t sequence, size_t bytes, bool awaited, TimePoint now) {
    if (in_flight_.size() == kMostInFlight) {
        in_flight_.erase(in_flight_.begin(), in_flight_.begin() + kMostInFlight / 2);
    }
    bytes_sent_ += static_cast<uint32_t>(bytes);
    in_flight_.push_back({sequence, awaited, bytes_sent_, now});
    if (awaited && !waiting_since_) {
        waiting_since_ = now;
    }
}

std::optional<DeliveryTracker::Settled> DeliveryTracker::on_feedback(const Feedback& feedback,
                                                                     TimePoint now) {
    const auto found = std::find_if(in_flight_.begin(), in_flight_.end(), [&](const Sent& sent) {
        return sent.sequence == feedback.sequence;
    });
    if (found == in_flight_.end()) {
        return std::nullopt;
    }
    const Sent sent = *found;
    in_flight_.erase(in_flight_.begin(), found + 1);
    const auto next = std::find_if(in_flight_.begin(), in_flight_.end(),
                                   [](const Sent& later) { return later.awaited; });
    waiting_since_ = next != in_flight_.end() ? std::optional(next->time) : std::nullopt;

    // The receiver's clock has gone on by about as much as ours between the two datagrams.
    const bool first = heard_ == kLongAgo;
    const int64_t guess =
        whole_ms(last_arrival_.time + sent.time - std::exchange(confirmed_, sent.time));
    const Arrival arrival{
        1ms * (guess + static_cast<int16_t>(feedback.arrival_ms - guess)),
        last_arrival_.bytes_so_far + ((feedback.bytes - last_arrival_.bytes_so_far) & kBytesMask)};
    const Settled settled{
        static_cast<double>(sent.bytes_so_far - std::exchange(bytes_settled_, sent.bytes_so_far)),
        static_cast<double>(arrival.bytes_so_far - last_arrival_.bytes_so_far)};
    measure_delivery(arrival);
    heard_ = now;

    if (feedback.held < Feedback::kLongestHold) {
        const Duration sample = std::max<Duration>(now - sent.time - feedback.held, 0s);
        deviation_ += (std::chrono::abs(sample - round_trip_) - deviation_) / 4;
        round_trip_ += (sample - round_trip_) / (first || sample < round_trip_ / 2 ? 1 : 8);
        deviation_ = first ? sample / 4 : std::min(deviation_, round_trip_);
        if (sent.time >= path_changed_) {
            queue_delay_.add(sample, arrival.time - sent.time.time_since_epoch(), now);
        }
    }
    return settled;
}

void DeliveryTracker::on_path_change(Duration least_round_trip, TimePoint now) {
    queue_delay_.change_path(least_round_trip);
    path_changed_ = now;
    waiting_since_.reset();
    for (Sent& sent : in_flight_) {
        sent.awaited = false;
    }
}

void DeliveryTracker::measure_delivery(const Arrival& arrival) {
    last_arrival_ = arrival;
    // After a pause, only the arrivals since count, once there are some.
    while (arrivals_.size() > 1 && arrival.time - arrivals_[0].time > kDeliveryInterval &&
           arrival.time - arrivals_[1].time >= kArrivalSpacing) {
        arrivals_.erase(arrivals_.begin());
    }
    if (!arrivals_.empty() && arrival.time > arrivals_[0].time) {
        delivery_rate_ = static_cast<double>(arrival.bytes_so_far - arrivals_[0].bytes_so_far) /
                         in_seconds(arrival.time - arrivals_[0].time);
    }
    if (!arrivals_.empty() && arrival.time < arrivals_.back().time) {
        arrivals_.clear();
    }
    if (arrivals_.empty() || arrival.time - arrivals_.back().time >= kArrivalSpacing) {
        arrivals_.push_back(arrival);
    }
}

}  // namespace throng
