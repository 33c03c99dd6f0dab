#version 450
#extension GL_GOOGLE_include_directive : require

// A bird is four corners: beak, tail and two wing tips. Each instance is 1,024 birds.

#include "frame.glsl"
#include "sim/crowd/rules/layout.glsl"

layout(std430, binding = 0) readonly buffer Agents { Agent agents[]; };

layout(location = 0) out vec3 colour;

void main() {
    int index = gl_InstanceIndex * 1024 + (gl_VertexIndex >> 2);
    int corner = gl_VertexIndex & 3;
    Agent agent = agents[min(index, frame.birds - 1)];
    vec3 velocity = vec3(agent.vx, agent.vy, agent.vz);
    vec3 centre =
        (vec3(agent.x, agent.y, agent.z) + velocity * frame.steps_ahead) * frame.metres_per_unit;

    vec3 forward = normalize(velocity + vec3(0.01, 0, 0));
    vec3 left = vec3(-forward.y, forward.x, 0);
    float beat = abs(fract(frame.seconds * 3.0 + float(agent.id & 255) * 0.618) - 0.5) * 4.0 - 1.0;
    vec3 wing = left * (corner == 2 ? 1.0 : -1.0) - forward * 0.55 + vec3(0, 0, 0.6 * beat);
    vec3 offset = corner == 0 ? forward * 0.7 : corner == 1 ? forward * -0.3 : wing;
    float size = index < frame.birds ? frame.bird_size : 0.0;

    // The tint follows the heading, which makes each flock, and each scare, stand out.
    vec3 tint = vec3(0.86, 0.86, 0.80) + forward.x * vec3(0.13, 0.03, -0.20) +
                forward.y * vec3(-0.06, 0.07, 0.08);
    colour = tint * (0.72 + 0.045 * centre.z);
    gl_Position = frame.view_projection * vec4(centre + offset * size + vec3(0, 0, 0.4), 1);
}
