// What brains have drawn, as meshes and their instances. The renderer's shaders read the first two
// structs as they are.
#pragma once

#include <memory>
#include <vector>

#include <glm/glm.hpp>

namespace throng::brain {

/// Three make a triangle. A line or a point is two of those, which the shader widens.
struct MeshCorner {
    glm::vec3 position;
    float side = 0;   ///< -1 or 1 across a line. Zero for a face.
    glm::vec3 other;  ///< The line's other end, or the corner in the last pose.
    float end = 0;    ///< -1 or 1 along a line.
    glm::vec4 normal{};
    glm::vec4 other_normal{};
};

struct Instance {
    glm::mat3x4 rows;  ///< Of its matrix, into the crowd's world.
    glm::vec3 colour;
    float amount;      ///< A line's width in pixels, or the share of the way to the last pose.
    int32_t material;  ///< Negative for the colour.
    int32_t lit;
    int32_t smooth;
    int32_t padding = 0;
};

struct Drawing {
    struct Batch {
        int32_t first_corner;
        int32_t corners;
        int32_t first_instance;
        int32_t instances;
    };

    std::shared_ptr<const std::vector<MeshCorner>> corners;
    std::shared_ptr<const std::vector<Instance>> instances;
    std::vector<Batch> batches;
    bool complete = true;              ///< Whether all fitted.
    std::vector<glm::vec3> centroids;  ///< By emitter.
};

}  // namespace throng::brain
