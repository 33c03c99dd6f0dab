#version 450
#extension GL_GOOGLE_include_directive : require

// A bird is four corners: beak, tail and two wing tips. So is a cell of a density field. Each
// instance is 1,024 of them.

#include "frame.glsl"
#include "sim/crowd/rules/layout.glsl"

layout(std430, binding = 0) readonly buffer Agents { Agent agents[]; };
layout(location = 0) out vec3 colour;

// The corners lie at the centres of four cells, so that the glow blends smoothly between them.
void draw_cell(int index, int corner) {
    ivec2 last = ivec2(frame.field_columns, frame.count / frame.field_columns) - 1;
    ivec2 place = ivec2(index % frame.field_columns, index / frame.field_columns);
    place = min(place + ivec2(corner == 1 || corner == 2, corner == 1 || corner == 3), last);
    Agent cell = agents[place.y * frame.field_columns + place.x];
    colour = 1.0 - exp(-float(cell.spare) * frame.glow_per_mass * vec3(0.10, 0.32, 0.75));
    gl_Position = frame.view_projection * vec4(vec2(cell.x, cell.y) * frame.metres_per_unit, 0.05, 1);
}

void draw_bird(int index, int corner) {
    Agent agent = agents[min(index, frame.count - 1)];
    vec3 velocity = vec3(agent.vx, agent.vy, agent.vz);
    vec3 centre =
        (vec3(agent.x, agent.y, agent.z) + velocity * frame.steps_ahead) * frame.metres_per_unit;
    vec3 forward = normalize(velocity + vec3(0.01, 0, 0));
    vec3 left = vec3(-forward.y, forward.x, 0);

    float beat = abs(fract(frame.seconds * 3.0 + float(agent.id & 255) * 0.618) - 0.5) * 4.0 - 1.0;
    vec3 wing = left * (corner == 2 ? 1.0 : -1.0) - forward * 0.55 + vec3(0, 0, 0.6 * beat);
    vec3 offset = corner == 0 ? forward * 0.7 : corner == 1 ? forward * -0.3 : wing;
    float size = index < frame.count ? frame.body_size : 0.0;

    // The tint follows the heading, which makes each flock, and each scare, stand out.
    vec3 tint = vec3(0.86, 0.86, 0.80) + forward.x * vec3(0.13, 0.03, -0.20) +
                forward.y * vec3(-0.06, 0.07, 0.08);
    int kind = agent.spare >> kKindShift;
    if (kind > 0) {
        tint = 0.62 + 0.38 * cos(float(kind - 1) * 2.4 + vec3(0, 2.1, 4.2));
    }
    colour = tint * (0.72 + 0.045 * min(centre.z, 6.0));
    gl_Position = frame.view_projection * vec4(centre + offset * size + vec3(0, 0, max(0.4, size)), 1);
}

void main() {
    int index = gl_InstanceIndex * 1024 + (gl_VertexIndex >> 2);
    if (frame.field_columns > 0) {
        draw_cell(index, gl_VertexIndex & 3);
    } else {
        draw_bird(index, gl_VertexIndex & 3);
    }
}
