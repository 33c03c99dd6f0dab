#version 450
#extension GL_GOOGLE_include_directive : require

// One pass of the kernels in machine.glsl.

#include "passes.glsl"
#include "sim/crowd/rules/machine_layout.glsl"
#include "sim/crowd/rules/transition.glsl"
#include "sim/crowd/rules/machine.glsl"

void main() {
    if (invocation() < current_pass.count) {
        run_machine_pass(invocation(), current_pass);
    }
}
