// The colours that all shaders share.

const vec3 kTowardsSun = vec3(-0.45, -0.36, 0.82);
const vec3 kHaze = vec3(0.76, 0.84, 0.89);
const vec3 kGrass = vec3(0.27, 0.42, 0.22);
// Shadows take the darker of this and what is there, so two of them are no darker than one.
const vec3 kShade = vec3(0.17, 0.27, 0.19);

// `haze` is 1 at the end of sight.
vec3 hazed(vec3 colour, float haze) {
    return mix(colour, kHaze, clamp(haze * 1.2 - 0.2, 0.0, 1.0));
}
