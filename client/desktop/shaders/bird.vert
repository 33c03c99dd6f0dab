#version 450
#extension GL_GOOGLE_include_directive : require

// A far bird is four corners: beak, tail and two wing tips. A near one has sixteen to choose from,
// with a body, a tail and wings that bend. Each instance is 256 birds.

#define LIST_ACCESS readonly
#include "visible.glsl"

layout(location = 0) out vec3 colour;

// Forwards, to the left, how far it follows the beat, and its brightness.
vec4 far_corner(int corner) {
    return corner < 2 ? vec4(corner == 0 ? 0.7 : -0.3, 0, 0, 1)
                      : vec4(-0.55, corner == 2 ? 1.0 : -1.0, 0.6, 1);
}

vec4 near_corner(int corner) {
    float side = (corner & 1) == 0 ? 1.0 : -1.0;
    int pair = corner >> 1;
    return pair == 0   ? vec4(corner == 0 ? 0.75 : -0.35, 0, 0, 1.05)  // Beak and rump.
           : pair == 1 ? vec4(0.35, 0.13 * side, 0, 1.1)               // Shoulders.
           : pair == 2 ? vec4(0.32, 0.55 * side, 0.3, 1)               // Wrists.
           : pair == 3 ? vec4(-0.35, 1.25 * side, 0.7, 0.62)           // Wing tips.
           : pair == 4 ? vec4(-0.15, 0.45 * side, 0.25, 0.85)          // Trailing edges.
                       : vec4(-0.85, 0.2 * side, -0.08, 0.7);          // Tail.
}

void main() {
    int shift = frame.level == 0 ? 2 : 4;
    int number = gl_InstanceIndex * 256 + (gl_VertexIndex >> shift);
    vec4 corner = frame.level == 0 ? far_corner(gl_VertexIndex & 3) : near_corner(gl_VertexIndex & 15);
    Agent agent = listed_agent(number);
    vec3 velocity = vec3(agent.vx, agent.vy, agent.vz);
    vec3 centre =
        (vec3(agent.x, agent.y, agent.z) + velocity * frame.steps_ahead) * frame.metres_per_unit;
    vec3 forward = normalize(velocity + vec3(0.01, 0, 0));
    vec3 left = vec3(-forward.y, forward.x, 0);

    // The tips trail behind the wrists.
    float phase = frame.seconds * 3.0 + float(agent.id & 255) * 0.618 - corner.z * 0.25;
    float beat = abs(fract(phase) - 0.5) * 4.0 - 1.0;
    vec3 offset = forward * corner.x + left * corner.y + vec3(0, 0, corner.z * beat);
    float size = is_listed(number) ? frame.body_size : 0.0;

    // The tint follows the heading, which makes each flock, and each scare, stand out.
    vec3 tint = vec3(0.86, 0.86, 0.80) + forward.x * vec3(0.13, 0.03, -0.20) +
                forward.y * vec3(-0.06, 0.07, 0.08);
    int kind = agent.spare >> kKindShift;
    if (kind > 0) {
        tint = 0.62 + 0.38 * cos(float(kind - 1) * 2.4 + vec3(0, 2.1, 4.2));
    }
    tint *= corner.w * (0.72 + 0.045 * min(centre.z, 6.0));
    gl_Position = projected(centre + offset * size + vec3(0, 0, max(0.4, size)));
    colour = hazed(frame.as_shadow != 0 ? mix(kShade, kGrass, 0.35) : tint, haze_at(gl_Position));
}
