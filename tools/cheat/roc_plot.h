// Detection against false positives, as an SVG.
#pragma once

#include <string>

#include "tools/cheat/evaluation.h"

namespace throng {

/// `origin` says where the windows are from.
std::string roc_svg(const Scores& network, const Scores& rule, const std::string& origin);

}  // namespace throng
