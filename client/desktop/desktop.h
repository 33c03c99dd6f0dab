// The desktop client: a window on the calling thread, and a Backstage on a network thread.
#pragma once

#include "client/launch.h"

namespace throng {

struct DesktopOptions {
    /// Without a server, the game opens on its title. Without a name, that is the saved one.
    ClientOptions client;
    std::string usual_name;  ///< If none is saved either.
    std::string replay;      ///< A file to open at once.
    std::string quality;     ///< In place of the saved one.
    bool frame_times = false;
    bool error_box = false;
};

/// Returns when the window is closed or the last match is over.
Result<void> run_desktop(const DesktopOptions& options);

}  // namespace throng
