#include "client/desktop/render/crowd_pass.h"

#include "bird.vert.h"
#include "flat.frag.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng {
namespace {

/// As in shaders/bird.vert. One instance for each bird would be mostly overhead.
constexpr int kBirdsPerInstance = 1024;
constexpr int kCornersPerBird = 4;
constexpr std::array<uint16_t, 6> kWings{0, 1, 2, 0, 3, 1};

}  // namespace

Result<void> CrowdPass::set_up(const PipelineTarget& target, StorageSet& agents) {
    target_ = target;
    agents_ = &agents;
    auto indices = GpuBuffer::create(target.gpu, kBirdsPerInstance * sizeof kWings,
                                     VK_BUFFER_USAGE_INDEX_BUFFER_BIT, Memory::Shared);
    THRONG_TRY(indices);
    indices_ = std::move(*indices);
    auto* index = indices_->mapped<uint16_t>();
    for (int bird = 0; bird < kBirdsPerInstance; ++bird) {
        for (const uint16_t corner : kWings) {
            *index++ = static_cast<uint16_t>(bird * kCornersPerBird + corner);
        }
    }
    THRONG_TRY(make_pipeline(
        cloud_, target, {.vertex_shader = bird_vert, .fragment_shader = flat_frag, .glows = true}));
    return make_pipeline(birds_, target, {bird_vert, flat_frag});
}

Result<void> CrowdPass::prepare(const CrowdFrame& crowd, FrameConstants& constants) {
    if (crowd.on_host && crowd.on_host != frame_.on_host) {
        const size_t size = crowd.on_host->size() * sizeof(Agent);
        if (!upload_ || upload_->size() < size) {
            auto made = GpuBuffer::create(target_.gpu, size, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                          Memory::Shared);
            THRONG_TRY(made);
            upload_ = std::move(*made);
        }
        std::copy(crowd.on_host->begin(), crowd.on_host->end(), upload_->mapped<Agent>());
    }
    frame_ = crowd;
    if (const auto source = crowd.on_host ? upload_ : crowd.on_device; source && source != bound_) {
        agents_->attach(0, *source);
        bound_ = source;
    }
    // An agent's velocity is the move that brought it here, so going back along it interpolates.
    const std::chrono::duration<float> age = std::chrono::steady_clock::now() - crowd.stepped;
    constants.steps_ahead = std::min(age.count() / crowd.step_seconds - 1, 1.0F);
    constants.metres_per_unit = crowd.metres_per_unit;
    constants.bird_size =
        std::max(glm::clamp(crowd.metres_per_unit * (1 << kSightShift) * 0.14F, 0.1F, 0.5F),
                 crowd.least_size);
    constants.birds = crowd.count;
    constants.field_columns = crowd.field_columns;
    constants.glow_per_mass = static_cast<float>(crowd.count) /
                              static_cast<float>(std::max(crowd.agents, 1) << kMassShift);
    return {};
}

void CrowdPass::record(VkCommandBuffer commands) const {
    if (frame_.count > 0) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, glows() ? cloud_ : birds_);
        agents_->bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS);
        vkCmdBindIndexBuffer(commands, indices_->handle(), 0, VK_INDEX_TYPE_UINT16);
        vkCmdDrawIndexed(commands, kBirdsPerInstance * kWings.size(),
                         (frame_.count + kBirdsPerInstance - 1) / kBirdsPerInstance, 0, 0, 0);
    }
}

}  // namespace throng
