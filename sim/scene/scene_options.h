// The flags with which the programs choose a scene and a back end.
#pragma once

#include "shared/program.h"
#include "sim/crowd/backend_choice.h"
#include "sim/scene/loaded_scene.h"

namespace throng {

struct SceneOptions {
    std::string scene;
    int agents = -1;
    uint64_t seed = 1;
    std::optional<Option> seed_flag;
    std::string neighbours;
};

void add_backend_options(Command& command, BackendChoice& choice);
void add_scene_options(Command& command, SceneOptions& options);

/// Logs the scene's warnings. For `opened`, see Scene::find().
Result<LoadedScene> load_scene(const SceneOptions& options,
                               std::vector<std::filesystem::path>* opened = nullptr);

}  // namespace throng
