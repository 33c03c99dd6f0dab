#version 450
#extension GL_GOOGLE_include_directive : require

#include "frame.glsl"

layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 foot_and_angle;
layout(location = 3) in vec4 size_and_glow;
layout(location = 4) in vec3 paint;

layout(location = 0) out vec3 colour;

void main() {
    float c = cos(foot_and_angle.w);
    float s = sin(foot_and_angle.w);
    mat3 turn = mat3(c, s, 0, -s, c, 0, 0, 0, 1);
    vec3 position = foot_and_angle.xyz + turn * (corner * size_and_glow.xyz);
    float light = 0.5 + 0.6 * max(dot(turn * normal, kTowardsSun), -0.2);
    // What glows casts no shadow, and nor does what is painted on the ground.
    bool casts = size_and_glow.w < 0.9 && foot_and_angle.z + size_and_glow.z > 0.2;
    gl_Position = frame.as_shadow != 0 && !casts ? vec4(0, 0, 0, 1) : projected(position);
    colour = hazed(frame.as_shadow != 0 ? kShade : paint * mix(light, 1.0, size_and_glow.w),
                   haze_at(gl_Position));
}
