// The desktop client: a window on the calling thread, and a Player on a network thread.
#pragma once

#include "client/launch.h"

namespace throng {

/// Returns when the window is closed or the last match is over.
Result<void> run_desktop(const ClientOptions& options);

}  // namespace throng
