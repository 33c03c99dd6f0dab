// The tables of a scene whose agents follow state machines, and the files that they name.
#pragma once

#include <filesystem>

#include "shared/toml_table.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

inline Fixed read_fixed(TomlTable& table, const std::string& key, Fixed fallback, double low,
                        double high) {
    return Fixed::from_raw(
        std::llround(table.number(key, fallback.to_double(), low, high) * Fixed::kOne));
}

/// Mistakes in the TOML itself are left with `file`. `scene` is usable only if there are none.
Result<void> read_machine_world(TomlTable& file, const std::filesystem::path& folder,
                                FlockScene& scene);

}  // namespace throng
