#version 450
#extension GL_GOOGLE_include_directive : require

// One square that reaches well beyond the arena.

#include "frame.glsl"

layout(location = 0) out vec2 metres;

const vec2 kCorners[6] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};

void main() {
    metres = kCorners[gl_VertexIndex] * 1200.0 - 500.0;
    gl_Position = frame.view_projection * vec4(metres, 0, 1);
}
