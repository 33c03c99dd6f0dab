// A crowd with what it reacts to, from a TOML or .fl file or by the name of a built-in one.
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
    /// `opened` gets the files that a .fl scene has read, even if that fails.
    static Result<Scene> find(const std::string& name_or_path, const SceneOverrides& overrides,
                              std::vector<std::filesystem::path>* opened = nullptr);
    /// Other files are looked for from `folder`.
    static Result<Scene> read(TomlTable& file, const std::filesystem::path& folder,
                              const SceneOverrides& overrides);

    void stimuli_at(uint32_t step, std::vector<Stimulus>& stimuli) const;

    FlockScene flock;
    std::vector<Roamer> roamers;
    std::vector<std::string> warnings;
    std::vector<std::filesystem::path> files;  ///< That a .fl scene was read from.
};

}  // namespace throng
