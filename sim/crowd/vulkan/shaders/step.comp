#version 450
#extension GL_GOOGLE_include_directive : require

// Moves each sorted agent.

#include "sightings.glsl"

Sighting sighting_at(int place) {
    ivec4 stored = sightings[place];
    Sighting sighting;
    sighting.lattice = stored.xyz;
    sighting.heading = (ivec3(stored.w, stored.w >> 8, stored.w >> 16) & 255) - 128;
    return sighting;
}

void main() {
    int place = invocation();
    if (place >= params.agents) {
        return;
    }
    int id = sorted[place].id;
    Motion motion = motion_of(sorted[place]);
    Sighting self = sighting_at(place);
    Impression seen = empty_impression();
    for (int dz = -1; dz <= 1; ++dz) {
        for (int dy = -1; dy <= 1; ++dy) {
            CellRun run = cells_near(motion.position, dy, dz);
            int end = cells[run.end];
            for (int other = cells[run.first]; other < end; ++other) {
                seen = perceive(seen, self, sighting_at(other));
            }
        }
    }
    agents[place] = agent_of(id, steer(id, motion, self.heading, seen));
}
