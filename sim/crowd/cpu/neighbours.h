// Who is within sight of whom, found through the same grid that a step uses. For statistics and
// tests; field of view plays no part here.
#pragma once

#include <functional>

#include "sim/crowd/flock_scene.h"

namespace throng {

/// Calls `visit` with the ids of every ordered pair of different agents in range of each other.
void for_each_neighbour(const Flock& flock, std::span<const Agent> agents,
                        const std::function<void(int id, int neighbour)>& visit);

double mean_neighbours(const Flock& flock, std::span<const Agent> agents);

}  // namespace throng
