// What the network is compared with: a window is flagged when any of three tests fires. Each is a
// threshold on one of the network's own features, which counts only while up to two others are
// within bounds, as in "too fast, on a calm link". A search picks those that find the most cheats.
#pragma once

#include "tools/cheat/evaluation.h"

namespace throng {

/// The score is how rare the most extreme test is among the honest windows of `examples`.
Scorer tune_threshold_rule(std::span<const Example> examples, double false_positives);

}  // namespace throng
