#include "client/desktop/render/crowd_feed.h"

namespace throng {

void CrowdFeed::publish(Crowd& crowd) {
    const Flock& flock = crowd.flock();
    CrowdFrame frame{
        .count = flock.params().agents,
        .agents = flock.scene().agents,
        .field_columns = flock.scene().field ? flock.params().agents / flock.params().rows : 0,
        .on_device = crowd.agent_buffer(),
        .metres_per_unit = static_cast<float>(flock.metres_per_unit()),
        .step_seconds = 1.0F / static_cast<float>(flock.scene().steps_per_second)};
    if (!frame.on_device) {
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
