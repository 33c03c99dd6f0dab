#version 450
#extension GL_GOOGLE_include_directive : require

// One pass of the kernels in herd.glsl.

#include "passes.glsl"
#include "sim/crowd/rules/herd_layout.glsl"
#include "sim/crowd/rules/herd.glsl"

void main() {
    if (invocation() < current_pass.count) {
        run_herd_pass(invocation(), current_pass);
    }
}
