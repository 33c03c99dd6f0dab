// What a receiver tells a sender about its datagrams, and what the sender learns from that: the
// round trip, the queue on the way there, the delivery rate and the loss.
#pragma once

#include <optional>
#include <vector>

#include "shared/bytes.h"
#include "shared/time.h"

namespace throng {

struct Feedback {
    static constexpr size_t kSize = 8;
    static constexpr Duration kLongestHold = 510ms;

    uint16_t sequence = 0;    ///< Of the datagram that came last.
    uint16_t arrival_ms = 0;  ///< Of that one, on the receiver's clock. It wraps.
    Duration held{};          ///< From then until this was sent.
    uint32_t bytes = 0;       ///< Received up to then, with headers. It wraps at 24 bits.

    static Feedback decode(ByteReader& reader);
    void encode(ByteWriter& writer) const;
};

/// Splits the queueing delay of round trips into its two directions, although the two clocks
/// differ in offset and in pace. Each direction's part lies between nothing and all of it, and the
/// offset is corrected whenever it would not.
class QueueDelay {
public:
    /// `one_way` is the arrival on the receiver's clock minus the departure on ours.
    void add(Duration round_trip, Duration one_way, TimePoint now);

    /// For another path, whose least round trip so far is `least`. The queue is most likely in one
    /// of the two ends' own lines, and so still there.
    void change_path(Duration least);

    /// On the way there: the lesser of the last two samples.
    Duration forward() const { return std::min(samples_[0], samples_[1]); }
    /// The usual difference between two samples.
    Duration noise() const { return noise_; }

private:
    struct Reference {
        TimePoint time;
        Duration round_trip{};
        Duration one_way{};
    };

    Duration least_round_trip_ = 1h;
    TimePoint sampled_ = kLongAgo;
    Duration base_{};      ///< The one-way time without a queue.
    double skew_ = 0;      ///< How much faster the receiver's clock runs.
    Reference reference_;  ///< An early sample, against which later ones show that.
    std::array<Duration, 2> samples_{};
    Duration noise_{};
};

class DeliveryTracker {
public:
    /// Of the datagrams that a feedback has settled.
    struct Settled {
        double bytes_sent = 0;
        double bytes_arrived = 0;
    };

    /// A datagram that only acknowledges is not `awaited`: nothing has to answer it.
    void on_sent(uint16_t sequence, size_t bytes, bool awaited, TimePoint now);
    /// Empty if it says nothing new.
    std::optional<Settled> on_feedback(const Feedback& feedback, TimePoint now);
    /// See QueueDelay::change_path().
    void on_path_change(Duration least_round_trip, TimePoint now);

    Duration round_trip() const { return round_trip_; }
    Duration round_trip_deviation() const { return deviation_; }
    const QueueDelay& queue_delay() const { return queue_delay_; }
    /// Bytes a second, over the last few tenths of a second.
    double delivery_rate() const { return delivery_rate_; }
    /// When the newest datagram left that is known to have arrived.
    TimePoint confirmed() const { return confirmed_; }
    /// When that became known.
    TimePoint heard() const { return heard_; }
    /// Since when we wait for feedback, if we do.
    std::optional<TimePoint> waiting_since() const { return waiting_since_; }

private:
    struct Sent {
        uint16_t sequence;
        bool awaited;
        uint32_t bytes_so_far;  ///< Wraps.
        TimePoint time;
    };
    struct Arrival {
        Duration time;  ///< On the receiver's clock.
        uint64_t bytes_so_far;
    };

    void measure_delivery(const Arrival& arrival);

    std::vector<Sent> in_flight_;
    uint32_t bytes_sent_ = 0;
    uint32_t bytes_settled_ = 0;
    std::vector<Arrival> arrivals_;  ///< The latest few.
    Arrival last_arrival_{};
    double delivery_rate_ = 0;
    Duration round_trip_ = 200ms;
    Duration deviation_ = 25ms;
    QueueDelay queue_delay_;
    TimePoint path_changed_ = kLongAgo;
    TimePoint confirmed_ = kLongAgo;
    TimePoint heard_ = kLongAgo;
    std::optional<TimePoint> waiting_since_;
};

}  // namespace throng
