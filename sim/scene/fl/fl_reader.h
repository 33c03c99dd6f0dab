// Scenes of brains, from .fl files. docs/brains.md lists the keywords.
#pragma once

#include "sim/scene/fl/scene_files.h"
#include "sim/scene/scene.h"

namespace throng::fl {

/// `name` is among `files`.
Result<Scene> read_scene(const std::string& name, const SceneFiles& files,
                         const SceneOverrides& overrides);

/// The built-in flock brain in a cube, with as many agents to a bin as the plain flock has in
/// range.
Result<Scene> scripted_flock(int agents, uint64_t seed);

}  // namespace throng::fl
