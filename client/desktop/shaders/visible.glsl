// The agents in view, as cull.comp lists them for indirect draws. Level 0 is far and 1 is near.

#include "frame.glsl"
#include "sim/crowd/rules/layout.glsl"

struct Level {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance;
    uint agents;
    uint agents_per_instance;
    uint unused;
};

layout(std430, binding = 0) readonly buffer Agents { Agent agents[]; };
layout(std430, binding = 1) LIST_ACCESS buffer Visible {
    Level levels[2];
    uint visible[];
};

// The two lists grow towards each other.
uint place_in_list(int level, uint number) {
    return level == 0 ? number : uint(frame.count) - 1u - number;
}

bool is_listed(int number) {
    return uint(number) < levels[frame.level].agents;
}

// The last instance is filled up with copies of its last agent.
Agent listed_agent(int number) {
    uint last = levels[frame.level].agents - 1u;
    return agents[visible[place_in_list(frame.level, min(uint(number), last))]];
}
