// Decides when a peer's line is too thin for work on behalf of others, and when its upload is too
// small even to stream to all of them by itself.
#pragma once

#include "protocol/transport/pacer.h"

namespace throng {

class ThinLine {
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

    /// `is_queueing` says whether what most peers send us waits in a queue on its way.
    void update_download(bool is_queueing, TimePoint now) {
        download_sufficed_ = is_queueing ? std::min(download_sufficed_, now) : TimePoint::max();
        if (is_queueing && now - download_sufficed_ > kUntilDownloadIsThin) {
            download_thin_until_ = now + kDownloadThinFor;
        }
        has_thin_download_ = now < download_thin_until_;
    }

    bool has_thin_upload() const { return thin_until_.has_value(); }
    bool thin() const { return has_thin_upload() || has_thin_download_; }

private:
    /// Small datagrams at 12 a second, and a share of the log.
    static constexpr double kBytesPerSecondForLink = 1300;
    /// With fewer links there is no fan-out worth handing over.
    static constexpr size_t kLeastLinks = 2;
    /// A short outage is over sooner.
    static constexpr Duration kUntilThin = 3s;
    static constexpr Duration kUntilDownloadIsThin = 2s;
    static constexpr Duration kDownloadThinFor = 30s;

    TimePoint sufficed_ = TimePoint::max();
    std::optional<TimePoint> thin_until_;
    /// A budget grows only in use, so the full upload is tried again after this long.
    Duration next_trial_ = 30s;
    TimePoint download_sufficed_ = TimePoint::max();
    TimePoint download_thin_until_ = kLongAgo;
    bool has_thin_download_ = false;
};

}  // namespace throng
