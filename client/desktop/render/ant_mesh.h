// The model of an ant, at two levels of detail. It is one long, faces along x and stands on z = 0.
#pragma once

#include <glm/glm.hpp>
#include <vector>

namespace throng {

/// As shaders/ant.vert reads it.
struct AntCorner {
    glm::vec3 position;
    /// How far it goes forwards in a stride. Legs of opposite sign take turns on the ground.
    float swing = 0;
    float light = 1;
    float tint =
        0;  ///< How much it has of its nest's colour. Negative for the food that it carries.
    float ant = 0;  ///< Its number within an instance.
};

struct AntMesh {
    std::vector<AntCorner> corners;
    std::vector<uint16_t> indices;
};

AntMesh ant_mesh(bool detailed);

}  // namespace throng
