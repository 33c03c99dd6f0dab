// A crowd with what it reacts to, from a TOML file or by the name of a built-in one.
// docs/crowds.md lists the keys.
#pragma once

#include <filesystem>

#include "sim/crowd/flock_scene.h"

namespace throng {

class TomlTable;

/// What a command line may put in place of a scene's own values.
struct SceneOverrides {
    std::optional<int> agents;
    std::optional<uint64_t> seed;
    std::optional<NeighbourSearch> neighbours;
};

struct Scene {
    /// It circles its position, once in `period` steps.
    struct Roamer {
        Stimulus stimulus;
        Fixed orbit;
        int period = 1;
    };

    static const std::vector<std::string>& built_in_names();
    static Result<Scene> find(const std::string& name_or_path, const SceneOverrides& overrides);
    /// Other files are looked for from `folder`.
    static Result<Scene> read(TomlTable& file, const std::filesystem::path& folder,
                              const SceneOverrides& overrides);

    void stimuli_at(uint32_t step, std::vector<Stimulus>& stimuli) const;

    FlockScene flock;
    std::vector<Roamer> roamers;
};

}  // namespace throng
