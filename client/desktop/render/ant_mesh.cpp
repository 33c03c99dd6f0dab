#include "client/desktop/render/ant_mesh.h"

#include <array>

namespace throng {
namespace {

/// A foot on the ground goes back as fast as the body goes on: half a length in half a stride.
constexpr float kSwing = 0.22F;

void add_triangles(AntMesh& mesh, std::initializer_list<AntCorner> corners,
                   std::initializer_list<int> indices) {
    for (const int index : indices) {
        mesh.indices.push_back(static_cast<uint16_t>(mesh.corners.size() + index));
    }
    mesh.corners.insert(mesh.corners.end(), corners);
}

/// From far away, a flat diamond. Up close, a ring of six under a peak and over a keel.
void add_lump(AntMesh& mesh, glm::vec3 centre, glm::vec3 radii, float tint, bool detailed) {
    const auto at = [&](float x, float y, float z) {
        return AntCorner{centre + radii * glm::vec3(x, y, z), 0, detailed ? 0.8F + 0.9F * z : 1,
                         tint};
    };
    if (!detailed) {
        add_triangles(mesh, {at(1.2F, 0, 0), at(0, 1.2F, 0), at(-1.2F, 0, 0), at(0, -1.2F, 0)},
                      {0, 1, 2, 0, 2, 3});
        return;
    }
    add_triangles(mesh,
                  {at(1, 0, 0), at(0.5F, 0.9F, 0), at(-0.5F, 0.9F, 0), at(-1, 0, 0),
                   at(-0.5F, -0.9F, 0), at(0.5F, -0.9F, 0), at(0, 0, 1), at(0, 0, -0.7F)},
                  {0, 1, 6, 1, 2, 6, 2, 3, 6, 3, 4, 6, 4, 5, 6, 5, 0, 6,
                   1, 0, 7, 2, 1, 7, 3, 2, 7, 4, 3, 7, 5, 4, 7, 0, 5, 7});
}

/// Thickest at the joint.
void add_limb(AntMesh& mesh, glm::vec3 root, glm::vec3 joint, glm::vec3 tip, float swing) {
    const glm::vec3 half{0.02F, 0, 0.014F};
    add_triangles(
        mesh,
        {{root, 0, 0.6F}, {joint + half, swing / 2}, {joint - half, swing / 2}, {tip, swing, 0.6F}},
        {0, 1, 2, 1, 3, 2});
}

}  // namespace

AntMesh ant_mesh(bool detailed) {
    AntMesh mesh;
    add_lump(mesh, {-0.29F, 0, 0.17F}, {0.21F, 0.13F, 0.12F}, 0.45F, detailed);
    if (!detailed) {
        add_lump(mesh, {0.2F, 0, 0.17F}, {0.26F, 0.08F, 0}, 0, false);
        add_lump(mesh, {0.5F, 0, 0.3F}, glm::vec3(0.15F), -1, false);
        return mesh;
    }
    add_lump(mesh, {0.07F, 0, 0.17F}, {0.18F, 0.06F, 0.07F}, 0, true);
    add_lump(mesh, {0.33F, 0, 0.19F}, {0.11F, 0.09F, 0.08F}, 0, true);
    add_lump(mesh, {0.53F, 0, 0.26F}, glm::vec3(0.13F), -1, true);
    for (const float side : {-1.0F, 1.0F}) {
        // Two tripods: the middle leg of one side, and the outer legs of the other.
        for (const float pair : {-1.0F, 0.0F, 1.0F}) {
            add_limb(mesh, {0.06F + 0.07F * pair, 0.03F * side, 0.16F},
                     {0.04F + 0.17F * pair, 0.22F * side, 0.27F}, {0.33F * pair, 0.4F * side, 0},
                     kSwing * (pair == 0 ? -side : side));
        }
        add_limb(mesh, {0.39F, 0.03F * side, 0.22F}, {0.45F, 0.14F * side, 0.33F},
                 {0.64F, 0.17F * side, 0.2F}, 0.03F * side);
    }
    return mesh;
}

}  // namespace throng
