#include "client/desktop/render/solid_pass.h"

#include <array>

#include <glm/gtc/constants.hpp>

#include "flat.frag.h"
#include "ground.frag.h"
#include "ground.vert.h"
#include "solid.vert.h"

namespace throng {
namespace {

struct Vertex {
    glm::vec3 position;
    glm::vec3 normal;
};

/// A prism of height one on the ground, around a circle of `radius`. It has no underside.
void add_prism(std::vector<Vertex>& vertices, int sides, float radius, bool smooth) {
    const glm::vec3 up{0, 0, 1};
    const auto outwards = [&](float side) {
        const float angle = glm::two_pi<float>() * side / static_cast<float>(sides);
        return glm::vec3(std::cos(angle), std::sin(angle), 0);
    };
    for (int side = 0; side < sides; ++side) {
        const auto middle = static_cast<float>(side);
        const auto corner = [&](float end, float height) {
            return Vertex{outwards(middle + end) * radius + up * height,
                          outwards(smooth ? middle + end : middle)};
        };
        vertices.insert(vertices.end(), {corner(-0.5F, 0),
                                         corner(0.5F, 0),
                                         corner(0.5F, 1),
                                         corner(-0.5F, 0),
                                         corner(0.5F, 1),
                                         corner(-0.5F, 1),
                                         {corner(-0.5F, 1).position, up},
                                         {corner(0.5F, 1).position, up},
                                         {up, up}});
    }
}

}  // namespace

Result<void> SolidPass::set_up(const PipelineTarget& target) {
    std::vector<Vertex> vertices;
    add_prism(vertices, 4, glm::one_over_root_two<float>(), false);
    box_ = {0, static_cast<uint32_t>(vertices.size())};
    add_prism(vertices, 28, 0.5F, true);
    cylinder_ = {box_.count, static_cast<uint32_t>(vertices.size()) - box_.count};

    THRONG_TRY(make_filled(vertices_, target.gpu, std::as_bytes(std::span(vertices))));
    THRONG_TRY(make_filled(instances_, target.gpu,
                           std::vector<std::byte>(2 * kMaxSolids * sizeof(Solid))));
    THRONG_TRY(make_pipeline(ground_, target, {ground_vert, ground_frag}));
    constexpr VkFormat kVec3 = VK_FORMAT_R32G32B32_SFLOAT;
    constexpr VkFormat kVec4 = VK_FORMAT_R32G32B32A32_SFLOAT;
    return make_pipeline(pipeline_, target,
                         {.vertex_shader = solid_vert,
                          .fragment_shader = flat_frag,
                          .bindings = {{0, sizeof(Vertex), VK_VERTEX_INPUT_RATE_VERTEX},
                                       {1, sizeof(Solid), VK_VERTEX_INPUT_RATE_INSTANCE}},
                          .attributes = {{0, 0, kVec3, offsetof(Vertex, position)},
                                         {1, 0, kVec3, offsetof(Vertex, normal)},
                                         {2, 1, kVec4, offsetof(Solid, foot)},
                                         {3, 1, kVec4, offsetof(Solid, size)},
                                         {4, 1, kVec3, offsetof(Solid, colour)}},
                          .cull = VK_CULL_MODE_BACK_BIT});
}

void SolidPass::record(VkCommandBuffer commands, const Solids& solids) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    bind_vertices(commands, 0, *vertices_);
    bind_vertices(commands, 1, *instances_);
    uint32_t first = 0;
    for (const auto& [mesh, list] :
         {std::pair(box_, &solids.boxes), std::pair(cylinder_, &solids.cylinders)}) {
        const auto count = static_cast<uint32_t>(std::min(list->size(), kMaxSolids));
        std::copy_n(list->begin(), count, instances_->mapped<Solid>() + first);
        vkCmdDraw(commands, mesh.count, count, mesh.first, first);
        first += count;
    }
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, ground_);
    vkCmdDraw(commands, 6, 1, 0, 0);
}

}  // namespace throng
