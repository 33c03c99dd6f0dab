// The [[guide]] and [[steering]] tables of a scene of ants. Mistakes in them are left with the
// file.
#pragma once

#include "shared/toml_table.h"
#include "sim/colony/colony_scene.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

/// From two or three numbers, which must lie in the world.
Landmark landmark_from(TomlTable& table, const std::string& key, const std::vector<double>& metres,
                       const FlockScene& scene);

Result<void> read_guides(TomlTable& file, const std::filesystem::path& folder,
                         const FlockScene& scene, ColonyScene& colony);

/// Needs the machine and the guides. A table that has the name of an earlier one changes that.
void read_steering(TomlTable& file, const FlockScene& scene, ColonyScene& colony);

}  // namespace throng
