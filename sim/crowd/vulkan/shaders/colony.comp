#version 450
#extension GL_GOOGLE_include_directive : require

// One pass of the kernels in colony.glsl.

#include "passes.glsl"
#include "sim/crowd/rules/machine_layout.glsl"
#include "sim/crowd/rules/surface_layout.glsl"
#include "sim/crowd/rules/colony_layout.glsl"

layout(std430, binding = 6) readonly buffer Colony { ColonyParams colony; };
#define terrain colony.terrain

void put_work(int at, int value) { work[at] = value; }
void add_to_cell(int at, int value) { atomicAdd(cells[at], value); }
void raise_cell(int at, int value) { atomicMax(cells[at], value); }
int add_to_work(int at, int value) { return atomicAdd(work[at], value) + value; }
void raise_work(int at, int value) { atomicMax(work[at], value); }
void lower_work(int at, int value) { atomicMin(work[at], value); }

void count_into_work(int at, bool wanted) {
    if (wanted) {
        atomicAdd(work[at], 1);
    }
}

int claim_cell(int at, int value) {
    int before = atomicCompSwap(cells[at], 0, value);
    return before == 0 ? value : before;
}

#include "sim/crowd/rules/vectors.glsl"
#include "sim/crowd/rules/surface.glsl"
#include "sim/crowd/rules/ant_rules.glsl"
#include "sim/crowd/rules/colony.glsl"

void main() {
    if (invocation() < current_pass.count) {
        run_colony_pass(invocation(), current_pass);
    }
}
