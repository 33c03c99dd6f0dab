// A window as the numbers that the network takes. Lengths are in seconds at the game's top speed,
// and counts are in the window's own interval between updates, so they mean the same in any game.
//
// Arrival times lie in two ways. A lost update makes a long step, but after a long wait. A burst
// after a stall makes short waits, but steps of the usual length. So speeds are measured both by
// the clock and by the step, beside measures of how bad the network is.
#pragma once

#include "security/cheat/window.h"

namespace throng::cheat {

constexpr size_t kFeatureCount = 48;

/// Each lies between -1 and 1. Changing what one means needs a new version of the weights' format.
using Features = std::array<float, kFeatureCount>;

Features features_of(const Window& window, const MotionLimits& limits);

}  // namespace throng::cheat
