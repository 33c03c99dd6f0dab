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
    enum class Symptom { None, Loss, Queueing };

    Symptom examine(const std::vector<Reading>& readings);

    std::map<PeerId, Delivery> previous_;
    int congested_intervals_ = 0;
    std::optional<TimePoint> thin_until_;
    /// Loss alone may be a passing fault of the network, so the full upload is tried again after
    /// this long, and later each time. A standing queue leaves no doubt, and that verdict stays.
    Duration next_trial_ = 30s;
};

}  // namespace throng
