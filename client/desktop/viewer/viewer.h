// `throng view`: any scene, live.
#pragma once

#include "sim/scene/scene_options.h"

namespace throng {

struct ViewerOptions {
    SceneOptions scene;
    BackendChoice backend;
    std::string output = "output";  ///< The folder for what a .fl scene writes.
    bool full_screen = false;
    bool paused = false;
    /// Steps the crowd between frames, and not on a thread of its own.
    bool coupled = false;
};

Result<void> run_viewer(const ViewerOptions& options);

}  // namespace throng
