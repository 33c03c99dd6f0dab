#include "client/desktop/render/crowd_pass.h"

#include "bird.vert.h"
#include "field.vert.h"
#include "flat.frag.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng {
namespace {

/// As in shaders/bird.vert and field.vert.
constexpr int kBirdsPerInstance = 256;
constexpr float kLeastPixels = 1.4F;
constexpr float kPixelsOfNearBird = 5;

std::vector<uint16_t> for_each_bird(int corners, std::initializer_list<int> triangles) {
    std::vector<uint16_t> indices;
    for (int bird = 0; bird < kBirdsPerInstance; ++bird) {
        for (const int corner : triangles) {
            indices.push_back(static_cast<uint16_t>(bird * corners + corner));
        }
    }
    return indices;
}

}  // namespace

Result<void> CrowdPass::set_up(PipelineTarget target) {
    THRONG_TRY(agents_.set_up(target.gpu, kBirdsPerInstance,
                              {for_each_bird(4, {0, 1, 2, 0, 3, 1}),
                               for_each_bird(16, {0, 2, 3, 2, 1, 3, 1, 10, 11, 2, 4, 8, 2, 8,
                                                  1, 4, 6, 8, 3, 5, 9, 3,  9,  1, 5, 7, 9})}));
    target.layout = agents_.layout();
    THRONG_TRY(make_pipeline(
        field_, target,
        {.vertex_shader = field_vert, .fragment_shader = flat_frag, .blend = Blend::Glow}));
    THRONG_TRY(make_pipeline(
        shadows_, target,
        {.vertex_shader = bird_vert, .fragment_shader = flat_frag, .blend = Blend::Darken}));
    return make_pipeline(birds_, target, {bird_vert, flat_frag});
}

Result<void> CrowdPass::prepare(const CrowdFrame& crowd, FrameConstants constants,
                                const Lens& lens) {
    is_field_ = crowd.field_columns > 0;
    has_shadows_ = constants.as_shadow != 0;
    constants.metres_per_unit = crowd.metres_per_unit;
    constants.body_size =
        std::max(glm::clamp(crowd.metres_per_unit * (1 << kSightShift) * 0.14F, 0.1F, 0.5F),
                 kLeastPixels * lens.pixel);
    constants.near_depth = lens.depth_for(constants.body_size, kPixelsOfNearBird);
    constants.count = crowd.birds;
    constants.field_columns = crowd.field_columns;
    constants.glow_per_mass = static_cast<float>(crowd.birds) /
                              static_cast<float>(std::max(crowd.agents, 1) << kMassShift);
    return agents_.prepare(crowd.bird_agents, {}, constants);
}

void CrowdPass::cull(VkCommandBuffer commands) const {
    if (!is_field_) {
        agents_.cull(commands);
    }
}

void CrowdPass::record(VkCommandBuffer commands) const {
    if (!agents_.empty() && !is_field_) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, birds_);
        agents_.draw(commands, 1, false);
        agents_.draw(commands, 0, false);
    }
}

void CrowdPass::record_on_ground(VkCommandBuffer commands) const {
    if (!agents_.empty() && is_field_) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, field_);
        agents_.draw_all(commands);
    } else if (!agents_.empty() && has_shadows_) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, shadows_);
        agents_.draw(commands, 1, true);
        agents_.draw(commands, 0, true);
    }
}

}  // namespace throng
