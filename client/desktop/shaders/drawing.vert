#version 450
#extension GL_GOOGLE_include_directive : require

// What brains have drawn: see sim/brain/draw/drawing.h. One of Vulkan's instances is several of
// theirs, so that small meshes are not mostly overhead.

struct MeshCorner {
    vec4 position_and_side;
    vec4 other_and_end;
    vec4 normal;
    vec4 other_normal;
};

struct Instance {
    mat3x4 rows;
    vec4 colour_and_amount;
    ivec4 material_lit_smooth;
};

layout(std430, binding = 0) readonly buffer Corners { MeshCorner corners[]; };
layout(std430, binding = 1) readonly buffer Instances { Instance instances[]; };

#include "drawing.glsl"

layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
layout(location = 2) flat out vec3 colour;
layout(location = 3) flat out ivec3 style;

// Wide lines and large points are optional in Vulkan, so both are rectangles on the screen.
vec4 widened(vec4 here, vec4 there, MeshCorner corner, float pixels) {
    vec2 along = (there.xy * here.w - here.xy * there.w) * batch.screen;
    along = dot(along, along) > 1e-6 ? normalize(along) : vec2(corner.other_and_end.w, 0);
    vec2 offset = (vec2(-along.y, along.x) * corner.position_and_side.w - along) * pixels / batch.screen;
    // A little nearer, so that an outline shows on its face.
    return here + vec4(offset * here.w, 0, 0) - vec4(0, 0, 0.002 * (here.w - here.z), 0);
}

void main() {
    int index = gl_InstanceIndex * batch.per_instance + gl_VertexIndex / batch.corners;
    Instance instance = instances[batch.first_instance + min(index, batch.instances - 1)];
    MeshCorner corner = corners[batch.first_corner + gl_VertexIndex % batch.corners];
    bool face = corner.position_and_side.w == 0.0;
    float amount = instance.colour_and_amount.w;
    float blend = face ? min(amount, 1.0) : 0.0;
    position = vec4(mix(corner.position_and_side.xyz, corner.other_and_end.xyz, blend), 1) * instance.rows;
    mat3 axes = transpose(mat3(instance.rows));
    normal = mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1])) *
             mix(corner.normal.xyz, corner.other_normal.xyz, blend);
    colour = instance.colour_and_amount.rgb;
    style = instance.material_lit_smooth.xyz * ivec3(1, face, 1);
    gl_Position = batch.view_projection * vec4(position, 1);
    if (!face) {
        vec4 there = batch.view_projection * vec4(vec4(corner.other_and_end.xyz, 1) * instance.rows, 1);
        gl_Position = widened(gl_Position, there, corner, amount);
    }
    gl_Position = index < batch.instances ? gl_Position : vec4(0, 0, 0, 1);
}
