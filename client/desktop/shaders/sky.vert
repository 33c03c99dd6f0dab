#version 450
#extension GL_GOOGLE_include_directive : require

// One triangle behind everything. It gets the inverse of the view's matrix.

#include "frame.glsl"

layout(location = 0) out vec4 ray_and_time;

void main() {
    vec2 corner = vec2(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1);
    vec4 near = frame.view_projection * vec4(corner, 0, 1);
    vec4 far = frame.view_projection * vec4(corner, 0.9, 1);
    ray_and_time = vec4(far.xyz / far.w - near.xyz / near.w, frame.seconds);
    gl_Position = vec4(corner, 0.999999, 1);
}
