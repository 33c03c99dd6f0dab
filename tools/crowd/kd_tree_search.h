// The neighbour search that a C++ user would otherwise pick: nanoflann's k-d tree, built anew for
// each step and asked once for each agent. It steers nobody.
#pragma once

#include "tools/crowd/float_flock.h"

namespace throng {

/// Gives the number of ordered pairs within one sight radius, each boid with itself among them.
size_t search_with_kd_tree(const std::vector<FloatFlock::Boid>& boids);

}  // namespace throng
