#version 450
#extension GL_GOOGLE_include_directive : require

// Mown grass. A software renderer runs this for nearly every pixel, so the plain form is cheap.

#include "daylight.glsl"

layout(constant_id = 0) const bool kFine = false;

layout(location = 0) in vec3 metres_and_haze;
layout(location = 0) out vec4 pixel;

float speckle(vec2 cell) {
    vec3 p = fract(cell.xyx * 0.1031);
    p += dot(p, p.yzx + 33.33);
    return fract((p.x + p.y) * p.z) - 0.5;
}

float noise(vec2 point) {
    vec2 cell = floor(point);
    vec2 share = smoothstep(0.0, 1.0, point - cell);
    return mix(mix(speckle(cell), speckle(cell + vec2(1, 0)), share.x),
               mix(speckle(cell + vec2(0, 1)), speckle(cell + 1.0), share.x), share.y);
}

void main() {
    vec2 metres = metres_and_haze.xy;
    vec2 stripes = clamp((abs(fract(metres / 20.0) - 0.5) - 0.25) * 60.0, -1.0, 1.0);
    vec3 grass = kGrass * (1.0 + 0.045 * stripes.x + 0.02 * stripes.y);
    if (kFine) {
        float nearness = max(1.0 - 5.0 * metres_and_haze.z, 0.0);
        grass += vec3(0.09, 0.06, 0.01) * noise(metres * 0.09) +
                 vec3(0.04, 0.06, 0.02) * noise(metres * 1.7) * nearness;
    }
    pixel = vec4(hazed(grass, metres_and_haze.z), 1);
}
