// A scene that is ready to run.
#pragma once

#include "sim/scene/scene.h"

namespace throng {

struct LoadedScene {
    Scene scene;
    Flock flock;
};

/// Also refuses a crowd that would not fit into this machine's memory. Errors begin with `name`.
Result<LoadedScene> load_scene(Scene scene, const std::string& name);

}  // namespace throng
