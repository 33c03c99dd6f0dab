#version 450
#extension GL_GOOGLE_include_directive : require

#include "frame.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 paint;

layout(location = 0) out vec4 colour;

void main() {
    gl_Position = frame.view_projection * vec4(position, 1);
    colour = vec4(hazed(paint.rgb, haze_at(gl_Position)), paint.a);
}
