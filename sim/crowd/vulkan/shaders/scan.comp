#version 450
#extension GL_GOOGLE_include_directive : require

// One level of the prefix sum that turns counts into starts. Each invocation takes one span of the
// level: on the way up it totals the span, and on the way down it adds the start from above.

#include "common.glsl"

layout(push_constant) uniform Level {
    int first;
    int size;
    int above;  // Where the next level begins, or -1 at the top.
    int span;
    int going_up;
} level;

void main() {
    int from = invocation() * level.span;
    int to = min(from + level.span, level.size);
    if (from >= level.size) {
        return;
    }
    int sum = level.going_up != 0 || level.above < 0 ? 0 : cells[level.above + invocation()];
    for (int i = level.first + from; i < level.first + to; ++i) {
        int count = cells[i];
        if (level.going_up == 0) {
            cells[i] = sum;
        }
        sum += count;
    }
    if (level.going_up != 0) {
        cells[level.above + invocation()] = sum;
    }
}
