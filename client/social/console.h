// `throng chat`: the social space on standard input and output.
#pragma once

#include "client/launch.h"

namespace throng {

/// Until /quit, a signal, or a moment after the input and any match have ended.
Result<void> run_console(const ClientOptions& options);

}  // namespace throng
