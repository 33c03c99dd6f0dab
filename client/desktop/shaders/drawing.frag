#version 450
#extension GL_GOOGLE_include_directive : require

// Blinn and Phong's light, on a colour or on one of the nine materials of AgentRender.

#include "drawing.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) flat in vec3 colour;
layout(location = 3) flat in ivec3 style;
layout(location = 0) out vec4 pixel;

const vec3 kTowardsSun = vec3(-0.45, -0.36, 0.82);

// Black plastic, brass, bronze, chrome, copper, gold, pewter, silver and polished silver: the
// diffuse colour, and the specular one with its exponent.
const vec3 kDiffuse[9] = {{0.03, 0.03, 0.03}, {0.78, 0.57, 0.11}, {0.71, 0.43, 0.18},
                          {0.40, 0.40, 0.40}, {0.70, 0.27, 0.08}, {0.75, 0.61, 0.23},
                          {0.43, 0.47, 0.54}, {0.51, 0.51, 0.51}, {0.28, 0.28, 0.28}};
const vec4 kSpecular[9] = {{0.50, 0.50, 0.50, 32}, {0.99, 0.94, 0.81, 28}, {0.39, 0.27, 0.17, 26},
                           {0.77, 0.77, 0.77, 77}, {0.26, 0.14, 0.09, 13}, {0.63, 0.56, 0.37, 51},
                           {0.33, 0.33, 0.52, 10}, {0.51, 0.51, 0.51, 51}, {0.77, 0.77, 0.77, 90}};

void main() {
    vec3 flat_normal = cross(dFdx(position), dFdy(position));
    vec3 towards_eye = normalize(batch.eye.xyz - position);
    vec3 outwards = normalize(style.z != 0 ? normal : flat_normal);
    outwards = dot(outwards, towards_eye) < 0.0 ? -outwards : outwards;
    vec3 diffuse = style.x < 0 ? colour : kDiffuse[style.x];
    vec4 specular = style.x < 0 ? vec4(0, 0, 0, 1) : kSpecular[style.x];
    float glint = pow(max(dot(outwards, normalize(kTowardsSun + towards_eye)), 0.0), specular.w);
    vec3 lit = diffuse * (0.5 + 0.65 * max(dot(outwards, kTowardsSun), -0.2)) + specular.rgb * glint;
    pixel = vec4(style.y != 0 ? lit : diffuse, 1);
}
