// A colony from above, drawn without a GPU.
#pragma once

#include "sim/crowd/snapshot.h"
#include "tools/crowd/png.h"

namespace throng {

Raster draw_colony(const Flock& flock, const CrowdSnapshot& state);

}  // namespace throng
