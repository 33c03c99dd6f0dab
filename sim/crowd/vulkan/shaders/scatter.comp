#version 450
#extension GL_GOOGLE_include_directive : require

// Puts each agent into its place in sorted order, with the form in which others see it.

#include "sightings.glsl"

void main() {
    if (invocation() >= params.agents) {
        return;
    }
    Agent agent = agents[invocation()];
    Motion motion = motion_of(agent);
    Sighting sighting = sighting_of(motion);
    ivec3 bytes = sighting.heading + 128;
    int place = cells[cell_of(motion.position)] + agent.spare;
    sorted[place] = agent;
    sightings[place] = ivec4(sighting.lattice, bytes.x | bytes.y << 8 | bytes.z << 16);
}
