#include "client/desktop/render/solid_pass.h"

#include <array>

#include <glm/gtc/constants.hpp>

#include "flat.frag.h"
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
    add_prism(vertices, 24, 0.5F, true);
    cylinder_ = {box_.count, static_cast<uint32_t>(vertices.size()) - box_.count};

    THRONG_TRY(make_filled(vertices_, target.gpu, std::as_bytes(std::span(vertices))));
    THRONG_TRY(make_filled(instances_, target.gpu,
                           std::vector<std::byte>(2 * kMaxSolids * sizeof(Solid))));
    constexpr VkFormat kVec3 = VK_FORMAT_R32G32B32_SFLOAT;
    constexpr VkFormat kVec4 = VK_FORMAT_R32G32B32A32_SFLOAT;
    PipelineRecipe recipe{.vertex_shader = solid_vert,
                          .fragment_shader = flat_frag,
                          .bindings = {{0, sizeof(Vertex), VK_VERTEX_INPUT_RATE_VERTEX},
                                       {1, sizeof(Solid), VK_VERTEX_INPUT_RATE_INSTANCE}},
                          .attributes = {{0, 0, kVec3, offsetof(Vertex, position)},
                                         {1, 0, kVec3, offsetof(Vertex, normal)},
                                         {2, 1, kVec4, offsetof(Solid, foot)},
                                         {3, 1, kVec4, offsetof(Solid, size)},
                                         {4, 1, kVec3, offsetof(Solid, colour)}},
                          .cull = VK_CULL_MODE_BACK_BIT};
    THRONG_TRY(make_pipeline(pipeline_, target, recipe));
    // The faces that the sun sees cover all of a shadow.
    recipe.blend = Blend::Darken;
    return make_pipeline(shadows_, target, recipe);
}

void SolidPass::prepare(const Solids& solids) {
    box_.instances = std::min(solids.boxes.size(), kMaxSolids);
    cylinder_.instances = std::min(solids.cylinders.size(), kMaxSolids);
    std::copy_n(solids.cylinders.begin(), cylinder_.instances,
                std::copy_n(solids.boxes.begin(), box_.instances, instances_->mapped<Solid>()));
}

void SolidPass::record(VkCommandBuffer commands, bool as_shadow) const {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, as_shadow ? shadows_ : pipeline_);
    bind_vertices(commands, 0, *vertices_);
    bind_vertices(commands, 1, *instances_);
    vkCmdDraw(commands, box_.count, box_.instances, box_.first, 0);
    vkCmdDraw(commands, cylinder_.count, cylinder_.instances, cylinder_.first, box_.instances);
}

}  // namespace throng
