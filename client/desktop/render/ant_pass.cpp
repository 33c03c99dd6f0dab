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
    std::array<std::vector<uint16_t>, 2> indices;
    for (size_t level = 0; level < indices.size(); ++level) {
        const AntMesh mesh = repeated(ant_mesh(level == 1));
        THRONG_TRY(
            make_filled(corners_[level], target.gpu, std::as_bytes(std::span(mesh.corners))));
        indices[level] = mesh.indices;
    }
    THRONG_TRY(agents_.set_up(target.gpu, kAntsPerInstance, indices));
    target.layout = agents_.layout();
    return make_pipeline(
        pipeline_, target,
        {.vertex_shader = ant_vert,
         .fragment_shader = flat_frag,
         .bindings = {{0, sizeof(AntCorner), VK_VERTEX_INPUT_RATE_VERTEX}},
         .attributes = {{0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(AntCorner, position)},
                        {1, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(AntCorner, light)}}});
}

Result<void> AntPass::prepare(const AntFrame& ants, FrameConstants constants, const Lens& lens) {
    constants.metres_per_unit = ants.metres_per_unit;
    constants.body_size = std::max(ants.length, kLeastLength * lens.pixel);
    constants.near_depth = lens.depth_for(ants.length, kLeastForDetail);
    constants.count = ants.count;
    return agents_.prepare(ants.agents, ants.memory, constants);
}

void AntPass::record(VkCommandBuffer commands) const {
    if (agents_.empty()) {
        return;
    }
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    for (const int level : {1, 0}) {
        bind_vertices(commands, 0, *corners_[level]);
        agents_.draw(commands, level, false);
    }
}

}  // namespace throng
