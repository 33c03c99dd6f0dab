// The crowd's buffers, and the flock's rules in the dialect of one shader invocation for each agent.

#include "sim/crowd/rules/layout.glsl"

// The most that every device allows.
layout(local_size_x = 128) in;

// The host writes Input before a step and reads Output after it. The rest stays on the device.
layout(std430, binding = 0) readonly buffer Input {
    FlockParams params;
    ModelParams model;
    StepInput step_input;
};
layout(std430, binding = 1) buffer Output {
    uint contacts[kMaxStimuli];
    uint fingerprints[2];
};
layout(std430, binding = 2) buffer Agents { Agent agents[]; };
layout(std430, binding = 3) buffer Sorted { Agent sorted[]; };
// First counts and then starts, followed by the upper levels of the prefix sum.
layout(std430, binding = 5) buffer Cells { int cells[]; };

#define Int int
#define Vec ivec3
#define Bool bool

// Vulkan leaves signed division of negative numbers loosely defined, so only magnitudes are divided.
int divide(int a, int b) {
    return sign(a) * int(uint(abs(a)) / uint(b));
}

// A GPU's square root may be off in its last bits, so the guess is corrected.
int isqrt(int a) {
    int root = int(sqrt(float(a)));
    root -= int(root * root > a);
    return root + int((root + 1) * (root + 1) <= a);
}

int wrapping_multiply(int a, int b) {
    return int(uint(a) * uint(b));
}

int shift_right_unsigned(int a, int bits) {
    return int(uint(a) >> bits);
}

int pick(bool condition, int yes, int no) {
    return condition ? yes : no;
}

bool both(bool a, bool b) {
    return a && b;
}

bool either(bool a, bool b) {
    return a || b;
}

bool any_agent(bool condition) {
    return condition;
}

void count_contacts(int stimulus, int weight) {
    if (weight != 0) {
        atomicAdd(contacts[stimulus], uint(weight));
    }
}

#include "sim/crowd/rules/steering.glsl"
#include "sim/crowd/rules/perception.glsl"

int invocation() {
    return int(gl_GlobalInvocationID.x);
}
