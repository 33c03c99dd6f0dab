// The meshes of MiniGL's shapes, and of key-framed figures.
#pragma once

#include <functional>

#include "sim/brain/draw/drawing.h"
#include "sim/brain/world/brain_scene.h"

namespace throng::brain {

using Mesh = std::vector<MeshCorner>;

inline glm::vec3 real(const Tuple& numbers) {
    return glm::vec3(numbers[0], numbers[1], numbers[2]) / float{kOne};
}

/// Calls `use` with the indices of each point, line or triangle that `count` vertices make.
void assemble(Primitive primitive, size_t count,
              const std::function<void(std::initializer_list<size_t>)>& use);

/// Spheres lie around the origin, and so do cubes. Cylinders and cones stand on it, along y.
Mesh mesh_of(const Shape& shape);
Mesh mesh_of(const Cycle& cycle);

}  // namespace throng::brain
