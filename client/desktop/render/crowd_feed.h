// Brings the crowd's latest state from its worker to the window's thread. A crowd on the GPU hands
// over its own buffer; one on the CPU hands over a copy.
#pragma once

#include <chrono>
#include <mutex>

#include "sim/crowd/crowd.h"
#include "sim/gpu/gpu_buffer.h"

namespace throng {

struct CrowdFrame {
    int count = 0;  ///< Of agents, or of the cells of a density field.
    int agents = 0;
    int field_columns = 0;  ///< Zero unless it is such a field.
    float least_size = 0;   ///< Of a bird, in metres, for a camera that is far away.
    std::shared_ptr<const GpuBuffer> on_device;
    std::shared_ptr<const std::vector<Agent>> on_host;
    float metres_per_unit = 0;
    float step_seconds = 1;
    std::chrono::steady_clock::time_point stepped;
};

class CrowdFeed {
public:
    void publish(Crowd& crowd);
    CrowdFrame latest() const;

private:
    mutable std::mutex mutex_;
    CrowdFrame frame_;
};

}  // namespace throng
