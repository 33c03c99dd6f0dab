#version 450
#extension GL_GOOGLE_include_directive : require

// An AntCorner, posed. Each instance is 64 ants. The stride is part of an ant's state, and goes on
// with the distance that it covers.

#define LIST_ACCESS readonly
#include "visible.glsl"
#include "sim/crowd/rules/surface_layout.glsl"
#include "sim/crowd/rules/colony_layout.glsl"

layout(std430, binding = 2) readonly buffer Memory { ivec4 ants[]; };

layout(location = 0) in vec4 corner_and_swing;
layout(location = 1) in vec3 light_tint_ant;
layout(location = 0) out vec3 colour;

vec3 direction_of(int bits) {
    return vec3(((ivec3(bits) >> ivec3(0, 10, 20)) & 1023) - 512) / 511.0;
}

void main() {
    int number = gl_InstanceIndex * 64 + int(light_tint_ant.z);
    Agent agent = listed_agent(number);
    ivec4 ant = ants[agent.id];
    vec3 up = direction_of(ant[kAntUp]);
    vec3 forward = direction_of(ant[kAntHeading]);
    float size = frame.body_size * float(ant[kAntTraits] & 255) / 128.0;
    float height = float(((ant[kAntTraits] >> 24) & 255) << kDistanceShift);
    vec3 travel = vec3(agent.vx, agent.vy, agent.vz) * frame.metres_per_unit;
    vec3 foot = (vec3(agent.x, agent.y, agent.z) - up * height) * frame.metres_per_unit +
                travel * frame.steps_ahead;

    float phase = float(ant[kAntProgress] & 255) / 256.0 + length(travel) * frame.steps_ahead / size;
    float wave = abs(fract(phase) - 0.5) * 4.0 - 1.0;
    float swing = corner_and_swing.w;
    float lift = fract(phase) > 0.5 == swing > 0.0 ? abs(swing) * (1.0 - wave * wave) * 0.4 : 0.0;
    vec3 corner = corner_and_swing.xyz + vec3(swing * wave, 0, lift + 0.04);

    float tint = light_tint_ant.y;
    bool hidden = !is_listed(number) || (tint < 0.0 && ((agent.spare >> kLoadedShift) & 1) == 0);
    int nest = kNestColours[agent.spare >> kKindShift];
    vec3 paint = mix(vec3(0.17, 0.08, 0.05), vec3((ivec3(nest) >> ivec3(16, 8, 0)) & 255) / 255.0, tint);
    paint = (tint < 0.0 ? vec3(0.45, 0.85, 0.15) : paint) * light_tint_ant.x;
    corner *= hidden ? 0.0 : size;
    gl_Position = frame.view_projection *
                  vec4(foot + forward * corner.x + cross(up, forward) * corner.y + up * corner.z, 1);
    colour = hazed(paint, haze_at(gl_Position));
}
