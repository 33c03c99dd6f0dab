#version 450
#extension GL_GOOGLE_include_directive : require

// Lists the agents that are in the view's frustum, by their level of detail.

#define LIST_ACCESS
#include "visible.glsl"

layout(local_size_x = 128) in;

void main() {
    uint stride = gl_NumWorkGroups.x * 128u;
    for (uint index = gl_GlobalInvocationID.x; index < uint(frame.count); index += stride) {
        vec3 place = vec3(agents[index].x, agents[index].y, agents[index].z) * frame.metres_per_unit;
        vec3 move = vec3(agents[index].vx, agents[index].vy, agents[index].vz) * frame.metres_per_unit;
        vec4 clip = frame.view_projection * vec4(place + move * frame.steps_ahead, 1);
        // Room for its body, and for a shadow that falls into view.
        float margin = frame.body_size * 8.0 + (frame.as_shadow != 0 ? 2.0 * place.z : 0.0);
        if (max(abs(clip.x), abs(clip.y)) <= clip.w + margin && haze_at(clip) < 1.0) {
            int level = clip.w < frame.near_depth ? 1 : 0;
            uint number = atomicAdd(levels[level].agents, 1u);
            visible[place_in_list(level, number)] = index;
            if (number % levels[level].agents_per_instance == 0u) {
                atomicAdd(levels[level].instance_count, 1u);
            }
        }
    }
}
