#version 450
#extension GL_GOOGLE_include_directive : require

// The arena's floor.

#include "frame.glsl"

layout(location = 0) out vec2 metres;

const vec2 kCorners[6] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};

void main() {
    metres = kCorners[gl_VertexIndex] * frame.ground_size;
    gl_Position = frame.view_projection * vec4(metres, 0, 1);
}
