#version 450
#extension GL_GOOGLE_include_directive : require

#include "daylight.glsl"

layout(constant_id = 0) const bool kFine = false;

layout(location = 0) in vec4 ray_and_time;
layout(location = 0) out vec4 pixel;

void main() {
    vec3 ray = normalize(ray_and_time.xyz);
    float height = clamp(ray.z * 3.0, 0.0, 1.0);
    vec3 sky = mix(kHaze, vec3(0.30, 0.53, 0.86), height * (2.0 - height));
    if (kFine) {
        vec2 at = ray.xy / (max(ray.z, 0.0) + 0.12) + ray_and_time.w * 0.012;
        vec2 bent = at + 0.45 * sin(at.yx * 2.3) + 0.16 * sin(at.yx * 6.1 + at * 3.7);
        float cloud = sin(bent.x * 1.3) * sin(bent.y * 1.7 + bent.x);
        sky = mix(sky, vec3(0.98), 0.8 * smoothstep(0.2, 0.95, cloud) * min(height * 4.0, 1.0));
    }
    pixel = vec4(sky, 1);
}
