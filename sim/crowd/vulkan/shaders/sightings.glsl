// The plain flock's use of the work buffer.

#include "common.glsl"

// Lattice positions, and in w a heading with 8 bits for each axis.
layout(std430, binding = 4) buffer Sightings { ivec4 sightings[]; };
