// Bakes meshes into the bricks of distances that rules/surface.glsl walks on.
#pragma once

#include <span>

#include "shared/result.h"
#include "sim/crowd/rules/pass_layouts.h"
#include "sim/terrain/mesh.h"

namespace throng {

/// In 65,536ths of a metre.
struct TerrainShapes {
    TriangleMesh ground;
    TriangleMesh obstacles;          ///< Agents go around these, and not up.
    std::vector<TriangleMesh> soft;  ///< Closed. Agents walk on these, and dig into them.
};

struct Terrain {
    static constexpr int64_t kMaxWorldBricks = 1 << 22;
    static constexpr size_t kMaxStoredBricks = 1 << 17;
    static constexpr int64_t kMaxSoftCorners = 1 << 23;
    /// How far a mesh may reach from the origin, in cells.
    static constexpr int64_t kMaxReach = 16384;

    /// The world is `size` position units large. Appends to `table`; `params.dug` is left to set.
    static Result<Terrain> bake(const TerrainShapes& shapes, Fixed cell, const Point& size,
                                std::vector<int32_t>& table);

    int stored_cells() const { return params.bricks * kBrickCells; }
    /// In cells.
    Point place_of(int cell) const {
        return bricks[cell / kBrickCells] + Point{cell & 3, cell >> 2 & 3, cell >> 4 & 3};
    }
    /// In position units.
    Point centre_of(int cell) const {
        return place_of(cell) * (1 << kSightShift) + Point::all(1 << (kSightShift - 1));
    }

    TerrainParams params{};
    std::vector<Point> bricks;  ///< The first cell of each stored brick.
};

}  // namespace throng
