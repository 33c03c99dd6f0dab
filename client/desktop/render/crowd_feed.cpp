#include "client/desktop/render/crowd_feed.h"

#include "sim/crowd/vulkan/vulkan_crowd.h"

namespace throng {

void CrowdFeed::publish(Crowd& crowd) {
    const Flock& flock = crowd.flock();
    CrowdFrame frame{.count = flock.params().agents,
                     .metres_per_unit = static_cast<float>(flock.metres_per_unit()),
                     .step_seconds = 1.0F / static_cast<float>(flock.scene().steps_per_second)};
    if (const auto* vulkan = dynamic_cast<const VulkanCrowd*>(&crowd)) {
        frame.on_device = vulkan->agent_buffer();
    } else {
        auto agents = std::make_shared<std::vector<Agent>>();
        if (!crowd.read(*agents)) {
            return;
        }
        frame.on_host = std::move(agents);
    }
    frame.stepped = std::chrono::steady_clock::now();
    const std::lock_guard lock(mutex_);
    std::swap(frame_, frame);
}

CrowdFrame CrowdFeed::latest() const {
    const std::lock_guard lock(mutex_);
    return frame_;
}

}  // namespace throng
