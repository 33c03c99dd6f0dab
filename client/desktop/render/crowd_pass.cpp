#include "client/desktop/render/crowd_pass.h"

#include "bird.vert.h"
#include "flat.frag.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng {
namespace {

/// As in shaders/bird.vert. One instance for each bird would be mostly overhead.
constexpr int kBirdsPerInstance = 1024;
constexpr int kCornersPerBird = 4;
constexpr float kLeastPixels = 1.4F;
constexpr std::array<uint16_t, 6> kWings{0, 1, 2, 0, 3, 1};

}  // namespace

Result<void> CrowdPass::set_up(const PipelineTarget& target, StorageSet& agents) {
    target_ = target;
    agents_ = &agents;
    std::vector<uint16_t> indices;
    for (int bird = 0; bird < kBirdsPerInstance; ++bird) {
        for (const uint16_t corner : kWings) {
            indices.push_back(static_cast<uint16_t>(bird * kCornersPerBird + corner));
        }
    }
    THRONG_TRY(make_filled(indices_, target.gpu, std::as_bytes(std::span(indices))));
    THRONG_TRY(make_pipeline(
        cloud_, target,
        {.vertex_shader = bird_vert, .fragment_shader = flat_frag, .blend = Blend::Glow}));
    return make_pipeline(birds_, target, {bird_vert, flat_frag});
}

Result<void> CrowdPass::prepare(const CrowdFrame& crowd, FrameConstants& constants, float pixel) {
    THRONG_TRY(mirror_.show(target_.gpu, crowd.bird_agents));
    count_ = crowd.birds;
    glows_ = crowd.field_columns > 0;
    if (count_ > 0) {
        agents_->attach(0, *mirror_.buffer());
    }
    constants.metres_per_unit = crowd.metres_per_unit;
    constants.body_size =
        std::max(glm::clamp(crowd.metres_per_unit * (1 << kSightShift) * 0.14F, 0.1F, 0.5F),
                 kLeastPixels * pixel);
    constants.count = count_;
    constants.field_columns = crowd.field_columns;
    constants.glow_per_mass =
        static_cast<float>(count_) / static_cast<float>(std::max(crowd.agents, 1) << kMassShift);
    return {};
}

void CrowdPass::record(VkCommandBuffer commands) const {
    if (count_ > 0) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, glows() ? cloud_ : birds_);
        agents_->bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS);
        vkCmdBindIndexBuffer(commands, indices_->handle(), 0, VK_INDEX_TYPE_UINT16);
        vkCmdDrawIndexed(commands, kBirdsPerInstance * kWings.size(),
                         (count_ + kBirdsPerInstance - 1) / kBirdsPerInstance, 0, 0, 0);
    }
}

}  // namespace throng
