// What the compiler knows of the scene in which a brain will run.
#pragma once

#include <map>

#include "sim/brain/world/brain_scene.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng::brain {

struct Setting {
    /// Appends the obstacles, planes, winds and heights to `table`.
    static Result<Setting> of(const World& world, int steps_per_second,
                              std::vector<int32_t>& table);

    const World& world;
    int steps_per_second;
    // In the table.
    int obstacles = 0;
    int planes = 0;
    int winds = 0;
    int heights = 0;
    /// The variables that agents reach in each other, by their names in lower case: for each, its
    /// first among the shared columns.
    std::map<std::string, int> shared;
    int shared_width = 0;
};

}  // namespace throng::brain
