// The tables of a scene that make up its terrain, and the files that they name.
#pragma once

#include <filesystem>

#include "shared/toml_table.h"
#include "sim/crowd/flock_scene.h"
#include "sim/terrain/terrain.h"

namespace throng {

/// Mistakes in the TOML itself are left with `file`.
Result<TerrainShapes> read_terrain(TomlTable& file, const std::filesystem::path& folder,
                                   const FlockScene& scene);

/// What a world needs, so that agents can walk over the top of all ground.
Fixed height_over(const TerrainShapes& shapes, Fixed cell);

}  // namespace throng
