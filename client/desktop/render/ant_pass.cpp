#include "client/desktop/render/ant_pass.h"

#include "ant.vert.h"
#include "client/desktop/render/ant_mesh.h"
#include "flat.frag.h"

namespace throng {
namespace {

/// As in shaders/ant.vert.
constexpr int kAntsPerInstance = 64;
/// Lengths in pixels: under the first no leg would show, and under the second no ant.
constexpr float kLeastForDetail = 13;
constexpr float kLeastLength = 3.5F;

AntMesh repeated(const AntMesh& one) {
    AntMesh all;
    for (int ant = 0; ant < kAntsPerInstance; ++ant) {
        for (const uint16_t index : one.indices) {
            all.indices.push_back(static_cast<uint16_t>(all.corners.size() + index));
        }
        for (const AntCorner& corner : one.corners) {
            all.corners.emplace_back(corner).ant = static_cast<float>(ant);
        }
    }
    return all;
}

}  // namespace

Result<void> AntPass::set_up(PipelineTarget target) {
    gpu_ = target.gpu;
    THRONG_TRY(storage_.set_up(*gpu_, VK_SHADER_STAGE_VERTEX_BIT, 2, sizeof(FrameConstants)));
    for (const bool detailed : {false, true}) {
        const AntMesh mesh = repeated(ant_mesh(detailed));
        Level& level = levels_[detailed ? 1 : 0];
        THRONG_TRY(make_filled(level.corners, gpu_, std::as_bytes(std::span(mesh.corners))));
        THRONG_TRY(make_filled(level.indices, gpu_, std::as_bytes(std::span(mesh.indices))));
    }
    target.layout = storage_.pipeline_layout();
    return make_pipeline(
        pipeline_, target,
        {.vertex_shader = ant_vert,
         .fragment_shader = flat_frag,
         .bindings = {{0, sizeof(AntCorner), VK_VERTEX_INPUT_RATE_VERTEX}},
         .attributes = {{0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(AntCorner, position)},
                        {1, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(AntCorner, light)}}});
}

Result<void> AntPass::prepare(const AntFrame& ants, const FrameConstants& constants, float pixel) {
    THRONG_TRY(agents_.show(gpu_, ants.agents));
    THRONG_TRY(memory_.show(gpu_, ants.memory));
    if (ants.count > 0) {
        storage_.attach(0, *agents_.buffer());
        storage_.attach(1, *memory_.buffer());
    }
    constants_ = constants;
    constants_.metres_per_unit = ants.metres_per_unit;
    constants_.body_size = std::max(ants.length, kLeastLength * pixel);
    constants_.count = ants.count;
    detailed_ = ants.length >= kLeastForDetail * pixel;
    return {};
}

void AntPass::record(VkCommandBuffer commands) const {
    if (constants_.count == 0) {
        return;
    }
    const Level& level = levels_[detailed_ ? 1 : 0];
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    storage_.bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS);
    storage_.push(commands, constants_);
    bind_vertices(commands, 0, *level.corners);
    vkCmdBindIndexBuffer(commands, level.indices->handle(), 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, level.indices->size() / sizeof(uint16_t),
                     (constants_.count + kAntsPerInstance - 1) / kAntsPerInstance, 0, 0, 0);
}

}  // namespace throng
