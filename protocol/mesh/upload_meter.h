// Finds out whether this peer's upload is too small for what it sends. A full uplink shows on
// nearly all links at once, as loss or as queueing delay; one bad link or peer does not.
#pragma once

#include <map>

#include "protocol/transport/connection.h"

namespace throng {

class UploadMeter {
public:
    static constexpr Duration kInterval = 1s;

    struct Reading {
        PeerId peer;
        Delivery delivery;
        PathQuality quality;
    };

    /// Call every kInterval, with a reading for each connection.
    void update(const std::vector<Reading>& readings, TimePoint now);

    bool thin() const { return thin_until_.has_value(); }

private:
    bool congested(const std::vector<Reading>& readings);

    std::map<PeerId, Delivery> previous_;
    int congested_intervals_ = 0;
    std::optional<TimePoint> thin_until_;
    /// A thin peer tries its full upload again after this long, and waits longer each time.
    Duration next_trial_ = 60s;
};

}  // namespace throng
