// What the network is compared with: a window is flagged when any of up to three of the network's
// own features is too high. A search picks those that find the most blatant cheats.
#pragma once

#include "tools/cheat/evaluation.h"

namespace throng {

/// The score is how rare the most extreme of them is among the honest windows of `examples`.
Scorer tune_threshold_rule(std::span<const Example> examples, double false_positives);

}  // namespace throng
