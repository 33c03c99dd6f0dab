#version 450
#extension GL_GOOGLE_include_directive : require

// One pass of the kernels in field.glsl.

#include "passes.glsl"
#include "sim/crowd/rules/field_layout.glsl"
#include "sim/crowd/rules/field.glsl"

void main() {
    if (invocation() < current_pass.count) {
        run_field_pass(invocation(), current_pass);
    }
}
