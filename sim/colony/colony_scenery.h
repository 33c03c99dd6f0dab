// A colony's surroundings as coloured triangles.
#pragma once

#include "sim/colony/colony_state.h"

namespace throng {

/// What never changes: the ground and the obstacles.
Scenery terrain_scenery(const ColonyScene& scene);

/// Nests, and heaps of food that shrink.
Scenery site_scenery(const Flock& flock, const ColonyState& state);

// These two are to be blended over the rest, in this order.
Scenery trail_scenery(const Flock& flock, const ColonyState& state);
Scenery soft_scenery(const ColonyState& state);

}  // namespace throng
