// Boxes and cylinders, from which everything but the ground and the crowd is built.
#pragma once

#include <vector>

#include <glm/glm.hpp>

namespace throng {

/// Laid out as shaders/solid.vert reads it.
struct Solid {
    glm::vec3 foot;  ///< The middle of its underside, in metres.
    float angle;     ///< Around the vertical, in radians.
    glm::vec3 size;
    float glow;  ///< From 0, lit by the sun, to 1, of one flat colour.
    glm::vec3 colour;
};

struct Solids {
    glm::vec2 ground_size{};  ///< From the origin.
    std::vector<Solid> boxes;
    std::vector<Solid> cylinders;
};

}  // namespace throng
