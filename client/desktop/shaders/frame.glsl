// FrameConstants, the light and the haze.

layout(push_constant) uniform Frame {
    mat4 view_projection;
    vec2 ground_size;
    float seconds;
    float metres_per_unit;
    float steps_ahead;
    float body_size;
    int count;
    int field_columns;
    float glow_per_mass;
    float haze_per_metre;
    float near_depth;
    int level;
    int as_shadow;
} frame;

#include "daylight.glsl"

// Of what has been put at gl_Position.
float haze_at(vec4 clip) {
    return clip.w * frame.haze_per_metre;
}

// To clip space. A shadow lies just above all that is painted on the ground.
vec4 projected(vec3 point) {
    vec3 shadow = vec3(point.xy - kTowardsSun.xy / kTowardsSun.z * point.z, 0.12);
    return frame.view_projection * vec4(frame.as_shadow != 0 ? shadow : point, 1);
}
