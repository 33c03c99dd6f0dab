// The dialect of body.glsl for one invocation for each index.

#include "common.glsl"

layout(std430, binding = 4) buffer Work { int work[]; };
layout(std430, binding = 6) readonly buffer Table { int table[]; };
layout(push_constant) uniform Current { Pass current_pass; };

#include "sim/crowd/rules/body.glsl"

int indices(int first) { return first; }
int read_work(int at) { return work[at]; }
void write_work(int at, int value) { work[at] = value; }
int fetch_work(int index) { return work[index]; }
int read_cell(int at) { return cells[at]; }
int fetch_cell(int index) { return cells[index]; }
int count_into_cell(int index) { return atomicAdd(cells[index], 1); }
int fetch_table(int index) { return table[index]; }
int table_at(int at) { return table[at]; }

void put_work(int index, int value, bool wanted) {
    if (wanted) {
        work[index] = value;
    }
}

int fetch_position(int index, int axis) {
    return axis == 0 ? agents[index].x : axis == 1 ? agents[index].y : agents[index].z;
}

Body fetch_body(int set, int index) {
    // For `?:` on the structs of two buffers, glslang 12 emits invalid SPIR-V.
    Agent agent;
    if (set == kCurrent) {
        agent = agents[index];
    } else {
        agent = sorted[index];
    }
    return Body(agent.id, motion_of(agent), agent.spare);
}

Body read_body(int set, int first) {
    return fetch_body(set, first);
}

void write_body(int set, int first, Body body) {
    Agent agent = agent_of(body.id, body.motion);
    agent.spare = body.spare;
    if (set == kCurrent) {
        agents[first] = agent;
    } else {
        sorted[first] = agent;
    }
}
