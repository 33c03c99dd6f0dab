// All that an ant's step needs after surface.glsl, in order.

#include "sim/crowd/rules/transition.glsl"
#include "sim/crowd/rules/ant.glsl"
#include "sim/crowd/rules/behaviours.glsl"
#include "sim/crowd/rules/ant_step.glsl"
