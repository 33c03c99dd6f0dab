// One run as a web page that needs nothing else: no scripts, no fonts, no links.
#pragma once

#include "tools/harness/recording.h"

namespace throng {

/// `command` repeats the run.
std::string report_as_html(const Recording& recording, const std::string& command);

}  // namespace throng
