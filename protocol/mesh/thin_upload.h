// Decides when a peer's upload is too small to stream to all the others by itself.
#pragma once

#include "protocol/transport/pacer.h"

namespace throng {

class ThinUpload {
public:
    /// Call it a few times a second.
    void update(const Pacer& uplink, size_t links, TimePoint now) {
        const double needed = kBytesPerSecondForLink * static_cast<double>(links);
        if (sufficed_ == TimePoint::max() || links < kLeastLinks || !uplink.is_short() ||
            uplink.budget().rate() >= needed) {
            sufficed_ = now;
        }
        if (thin_until_ && (now >= *thin_until_ || uplink.budget().rate() > 2 * needed)) {
            thin_until_.reset();
            sufficed_ = now;
        } else if (!thin_until_ && now - sufficed_ > kUntilThin) {
            thin_until_ = now + next_trial_;
            next_trial_ = std::min<Duration>(2 * next_trial_, 1h);
        }
    }

    bool thin() const { return thin_until_.has_value(); }

private:
    /// Small datagrams at 12 a second, and a share of the log.
    static constexpr double kBytesPerSecondForLink = 1300;
    /// With fewer links there is no fan-out worth handing over.
    static constexpr size_t kLeastLinks = 2;
    /// A short outage is over sooner.
    static constexpr Duration kUntilThin = 3s;

    TimePoint sufficed_ = TimePoint::max();
    std::optional<TimePoint> thin_until_;
    /// A budget grows only in use, so the full upload is tried again after this long.
    Duration next_trial_ = 30s;
};

}  // namespace throng
