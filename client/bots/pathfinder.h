// The quickest way across the arena, round pillars and visible swarms: A* on the
// swarm map's grid, pulled straight.
#pragma once

#include "sim/arena/swarm_map.h"

namespace throng {

/// The farthest point of the best path to `goal` that can be driven to in a straight line.
/// `swarms` may be null, and counts only as far as it is within sight of `from`.
Vec2 next_waypoint(Vec2 from, Vec2 goal, const SwarmMap* swarms);

}  // namespace throng
