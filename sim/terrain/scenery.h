// Coloured triangles: the form in which a scene's surroundings reach the viewer, the game and
// pictures.
#pragma once

#include <array>
#include <vector>

namespace throng {

using Float3 = std::array<float, 3>;

/// In metres, with z up. Three make a triangle.
struct SceneryCorner {
    Float3 position;
    Float3 colour;  ///< Lit.
    float opacity = 1;
};

using Scenery = std::vector<SceneryCorner>;

}  // namespace throng
