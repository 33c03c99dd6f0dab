#version 450
#extension GL_GOOGLE_include_directive : require

// A cell of a density field is four corners. Each instance is 256 cells.

#include "frame.glsl"
#include "sim/crowd/rules/layout.glsl"

layout(std430, binding = 0) readonly buffer Agents { Agent agents[]; };
layout(location = 0) out vec3 colour;

// The corners lie at the centres of four cells, so that the glow blends smoothly between them.
void main() {
    int index = gl_InstanceIndex * 256 + (gl_VertexIndex >> 2);
    int corner = gl_VertexIndex & 3;
    ivec2 last = ivec2(frame.field_columns, frame.count / frame.field_columns) - 1;
    ivec2 place = ivec2(index % frame.field_columns, index / frame.field_columns);
    place = min(place + ivec2(corner == 1 || corner == 2, corner == 1 || corner == 3), last);
    Agent cell = agents[place.y * frame.field_columns + place.x];
    colour = 1.0 - exp(-float(cell.spare) * frame.glow_per_mass * vec3(0.10, 0.32, 0.75));
    gl_Position = frame.view_projection * vec4(vec2(cell.x, cell.y) * frame.metres_per_unit, 0.05, 1);
}
