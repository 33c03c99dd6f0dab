// Finds the rate that a line carries without a queue. A host runs one for its uplink, and one for
// each link, which covers the receiver's downlink and any relay.
//
// Queueing delay comes first. While it is over the target, the rate is set below what is being
// delivered, far enough to empty the queue, so that the delay without a queue stays measurable.
// Loss comes second, for buffers that are too shallow to show as delay. Both could be somebody
// else's doing: if backing off does not lessen them, they are tolerated.
#pragma once

#include <optional>

#include "shared/time.h"

namespace throng {

class CongestionControl {
public:
    /// In bytes a second.
    struct Rates {
        double least = 0;
        double first = 0;
        /// After a while without trouble, the rate returns to this without having been needed.
        double idle = 0;
    };

    struct Signal {
        Duration queue_delay{};
        Duration target{};
        Duration round_trip{};
        double delivery_rate = 0;  ///< Bytes a second.
        // Of the datagrams whose fate has become known since the last signal.
        double bytes_sent = 0;
        double bytes_arrived = 0;
        /// Flows that share a line get rates in proportion to this, where the others yield.
        double weight = 1;
    };

    explicit CongestionControl(const Rates& rates) : rates_(rates), rate_(rates.first) {}

    void update(const Signal& signal, TimePoint now);
    /// Something has had to wait for the budget. The rate rises only then.
    void note_limited() { limited_ = true; }

    double rate() const { return rate_; }
    /// When it last had to back off.
    TimePoint congested_at() const { return congested_at_; }

private:
    /// A time in which the delay is over the target.
    struct Episode {
        double first_capacity = 0;
        TimePoint checked;
        Duration delay_at_check{};
        Duration delay_at_cut{};
    };
    struct LossCount {
        TimePoint since = kLongAgo;
        double sent = 0;
        double arrived = 0;
        bool limited = false;
    };
    struct LossCut {
        double loss = 0;
        double rate_before = 0;
    };

    void back_off(const Signal& signal, Duration excess, TimePoint now);
    void weigh_loss(const Signal& signal, TimePoint now);
    void grow(const Signal& signal, TimePoint now);

    Rates rates_;
    double rate_;
    double capacity_ = 0;     ///< What was delivered when it last backed off.
    double recent_best_ = 0;  ///< Of the delivery rates. It fades.
    bool limited_ = false;
    TimePoint adjusted_ = kLongAgo;
    TimePoint congested_at_ = kLongAgo;
    double increases_ = 0;  ///< Since then.
    std::optional<Episode> episode_;
    Duration tolerated_delay_{};
    LossCount loss_;
    std::optional<LossCut> loss_cut_;
    double tolerated_loss_ = 0;
};

}  // namespace throng
