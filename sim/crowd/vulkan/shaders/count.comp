#version 450
#extension GL_GOOGLE_include_directive : require

// Counts the agents of each cell. Each notes its rank in its cell, in whatever order they come.

#include "common.glsl"

void main() {
    int index = invocation();
    if (index < params.agents) {
        agents[index].spare = atomicAdd(cells[cell_of(motion_of(agents[index]).position)], 1);
    }
}
