// DrawingPass::Constants.

layout(push_constant) uniform Batch {
    mat4 view_projection;
    vec4 eye;
    vec2 screen;  // In pixels.
    int first_corner;
    int corners;
    int first_instance;
    int instances;
    int per_instance;
} batch;
