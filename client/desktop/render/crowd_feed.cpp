#include "client/desktop/render/crowd_feed.h"

#include "shared/time.h"
#include "sim/colony/colony_scenery.h"

namespace throng {
namespace {

using Clock = std::chrono::steady_clock;

Result<Numbers> agents_of(Crowd& crowd) {
    if (auto buffer = crowd.agent_buffer()) {
        return Numbers{std::move(buffer)};
    }
    const auto agents = std::make_shared<std::vector<Agent>>();
    THRONG_TRY(crowd.read(*agents));
    return Numbers::of<Agent>(agents);
}

}  // namespace

void CrowdFeed::publish(Crowd& crowd, bool thorough) {
    const FlockScene& scene = crowd.flock().scene();
    CrowdFrame frame{.step_seconds = 1.0F / static_cast<float>(scene.steps_per_second)};
    for (Crowd* part : {&crowd, crowd.companion()}) {
        if (part == nullptr) {
            continue;
        }
        const FlockScene& own = part->flock().scene();
        frame.agents += own.agents;
        if (!(own.colony   ? add_ants(*part, thorough, frame)
              : own.brains ? add_brains(*part, thorough, frame)
                           : add_birds(*part, frame))) {
            return;
        }
    }
    frame.stepped = Clock::now();
    const std::lock_guard lock(mutex_);
    std::swap(frame_, frame);
}

Result<void> CrowdFeed::add_birds(Crowd& crowd, CrowdFrame& frame) const {
    const Flock& flock = crowd.flock();
    auto agents = agents_of(crowd);
    THRONG_TRY(agents);
    frame.birds = flock.params().agents;
    frame.field_columns = flock.scene().field ? frame.birds / flock.params().rows : 0;
    frame.bird_agents = std::move(*agents);
    frame.metres_per_unit = static_cast<float>(flock.metres_per_unit());
    return {};
}

Result<void> CrowdFeed::add_ants(Crowd& crowd, bool thorough, CrowdFrame& frame) {
    const Flock& flock = crowd.flock();
    auto agents = agents_of(crowd);
    THRONG_TRY(agents);
    frame.ants = {.count = flock.params().agents,
                  .agents = std::move(*agents),
                  .memory = {crowd.memory_buffer()},
                  .metres_per_unit = static_cast<float>(flock.metres_per_unit()),
                  .length = static_cast<float>(flock.scene().colony->length.to_double())};
    frame.surroundings = latest().surroundings;
    const Clock::time_point start = Clock::now();
    const bool survey = thorough || start >= next_survey_;
    const auto memory = std::make_shared<std::vector<int32_t>>();
    if (survey || !frame.ants.memory.on_device) {
        THRONG_TRY(crowd.read_memory(*memory));
    }
    if (survey) {
        const ColonyState state(flock, *memory);
        frame.surroundings = {nullptr, std::make_shared<Scenery>(site_scenery(flock, state)),
                              std::make_shared<Scenery>(trail_scenery(flock, state)),
                              std::make_shared<Scenery>(soft_scenery(state))};
        // At most a tenth of the worker's time.
        next_survey_ = start + std::max<Clock::duration>(250ms, 10 * (Clock::now() - start));
    }
    if (!frame.ants.memory.on_device) {
        memory->resize(size_t{1} * frame.ants.count * kAntSize);
        frame.ants.memory = Numbers::of<int32_t>(memory);
    }
    return {};
}

Result<void> CrowdFeed::add_brains(Crowd& crowd, bool thorough, CrowdFrame& frame) {
    if (!drawer_ || drawer_->flock().model() != crowd.flock().model()) {
        drawer_ = std::make_unique<brain::Drawer>(crowd.flock());
        thorough = true;
    }
    const Clock::time_point start = Clock::now();
    auto drawing =
        thorough || start >= next_survey_ ? drawer_->draw(crowd, extras_) : latest().drawing;
    THRONG_TRY(drawing);
    frame.drawing = std::move(*drawing);
    // At most half of the worker's time.
    next_survey_ = std::max(next_survey_, start + 2 * (Clock::now() - start));
    return {};
}

void CrowdFeed::clear() {
    const std::lock_guard lock(mutex_);
    frame_ = {};
}

CrowdFrame CrowdFeed::latest() const {
    const std::lock_guard lock(mutex_);
    return frame_;
}

}  // namespace throng
