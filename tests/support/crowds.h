// Setting up a crowd, and looking into it.
#pragma once

#include <algorithm>

#include "shared/toml_table.h"
#include "sim/crowd/snapshot.h"
#include "sim/scene/scene.h"
#include "support/testing.h"

namespace throng {

/// In order of id.
inline std::vector<Agent> agents_of(Crowd& crowd) {
    return state_of(crowd)->agents;
}

inline Result<Flock> flock_from(const std::string& toml, const std::filesystem::path& folder = {}) {
    auto file = TomlTable::parse(toml, "scene.toml");
    THRONG_TRY(file);
    const auto scene = Scene::read(*file, folder, {});
    THRONG_TRY(scene);
    return Flock::compile(scene->flock);
}

inline Flock built_in_flock(const std::string& name, int agents,
                            std::optional<NeighbourSearch> neighbours = {}) {
    return *Flock::compile(Scene::find(name, {agents, 1, neighbours})->flock);
}

/// It starts from `start`, if that has any.
inline CrowdSnapshot state_after(const Flock& flock, int steps,
                                 std::span<const Stimulus> stimuli = {},
                                 std::span<const Agent> start = {}) {
    const auto crowd = *make_crowd(flock, {});
    EXPECT_TRUE(start.empty() || crowd->restore(0, start));
    for (int step = 0; step < steps; ++step) {
        EXPECT_TRUE(succeeds(crowd->step(stimuli)));
    }
    return *state_of(*crowd);
}

inline std::vector<Agent> agents_after(const Flock& flock, int steps,
                                       std::span<const Stimulus> stimuli = {},
                                       std::span<const Agent> start = {}) {
    return state_after(flock, steps, stimuli, start).agents;
}

}  // namespace throng
