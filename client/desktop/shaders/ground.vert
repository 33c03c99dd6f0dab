#version 450
#extension GL_GOOGLE_include_directive : require

// The level ground.

#include "frame.glsl"

layout(location = 0) out vec3 metres_and_haze;

const vec2 kCorners[6] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};

void main() {
    vec2 metres = kCorners[gl_VertexIndex] * frame.ground_size;
    gl_Position = frame.view_projection * vec4(metres, 0, 1);
    metres_and_haze = vec3(metres, haze_at(gl_Position));
}
