#version 450
#extension GL_GOOGLE_include_directive : require

// Adds up the fingerprints of the agents and the memory, so that eight bytes come back in place of the state.

#include "common.glsl"

layout(std430, binding = 4) readonly buffer Work { int work[]; };
layout(push_constant) uniform Memory { int memory_size; };

void main() {
    uvec2 sums = uvec2(0);
    int stride = int(gl_NumWorkGroups.x * gl_WorkGroupSize.x);
    for (int index = invocation(); index < params.agents; index += stride) {
        sums += uvec2(fingerprint(agents[index], 0), fingerprint(agents[index], 1));
    }
    for (int index = invocation(); index < memory_size; index += stride) {
        sums += uvec2(memory_fingerprint(index, work[index], 0), memory_fingerprint(index, work[index], 1));
    }
    atomicAdd(fingerprints[0], sums.x);
    atomicAdd(fingerprints[1], sums.y);
}
