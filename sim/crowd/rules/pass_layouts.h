// The arrays of the models that run as passes, for C++.
#pragma once

#include "sim/crowd/rules/layout.h"

namespace throng {

#include "sim/crowd/rules/brain_layout.glsl"
#include "sim/crowd/rules/field_layout.glsl"
#include "sim/crowd/rules/herd_layout.glsl"
#include "sim/crowd/rules/machine_layout.glsl"
#include "sim/crowd/rules/surface_layout.glsl"

#include "sim/crowd/rules/colony_layout.glsl"

}  // namespace throng
