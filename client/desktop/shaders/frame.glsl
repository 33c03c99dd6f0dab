// FrameConstants, and the light.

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
} frame;

const vec3 kTowardsSun = vec3(-0.45, -0.36, 0.82);
