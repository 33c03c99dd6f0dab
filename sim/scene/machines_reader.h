// The tables of a scene whose agents follow state machines, and the files that they name.
#pragma once

#include <filesystem>

#include "shared/toml_table.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

/// Mistakes in the TOML itself are left with `file`. `scene` is usable only if there are none.
Result<void> read_machine_world(TomlTable& file, const std::filesystem::path& folder,
                                FlockScene& scene);

}  // namespace throng
