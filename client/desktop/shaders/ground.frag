#version 450

// Mown grass. It is cheap on purpose: a software renderer runs it for nearly every pixel.

layout(location = 0) in vec2 metres;
layout(location = 0) out vec4 pixel;

void main() {
    vec2 wave = abs(fract(metres / 20.0) - 0.5) - 0.25;
    vec2 stripes = clamp(wave * 60.0, -1.0, 1.0);
    pixel = vec4(vec3(0.21, 0.35, 0.21) * (1.0 + 0.05 * stripes.x + 0.025 * stripes.y), 1);
}
