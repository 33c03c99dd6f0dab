// The flock's rules in the dialect where an Int is one agent's.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "sim/crowd/rules/layout.h"

namespace throng {

struct ScalarRules {
    using Int = int32_t;
    using Bool = bool;
#include "sim/crowd/rules/vec.inc"

    const FlockParams& params;
    const StepInput& step_input;
    uint32_t* contacts = nullptr;  ///< One count for each stimulus.

    static Int min(Int a, Int b) {
        return std::min(a, b);
    }
    static Int max(Int a, Int b) {
        return std::max(a, b);
    }
    static Int pick(bool condition, Int yes, Int no) {
        return condition ? yes : no;
    }
    static bool both(bool a, bool b) {
        return a && b;
    }
    static bool either(bool a, bool b) {
        return a || b;
    }
    static bool any_agent(bool condition) {
        return condition;
    }
    static Int divide(Int a, Int b) {
        return a / b;
    }
    /// Exact: IEEE 754 rounds a square root correctly, and these have bits to spare.
    static Int isqrt(Int a) {
        return static_cast<Int>(std::sqrt(static_cast<double>(a)));
    }
    static Int wrapping_multiply(Int a, Int b) {
        return static_cast<Int>(static_cast<uint32_t>(a) * static_cast<uint32_t>(b));
    }
    static Int shift_right_unsigned(Int a, int bits) {
        return static_cast<Int>(static_cast<uint32_t>(a) >> bits);
    }
    void count_contacts(int stimulus, Int weight) const {
        contacts[stimulus] += weight;
    }

#include "sim/crowd/rules/steering.glsl"

#include "sim/crowd/rules/perception.glsl"

    void add_fingerprint(const Agent& agent, std::array<uint32_t, 2>& sums) {
        sums[0] += static_cast<uint32_t>(fingerprint(agent, 0));
        sums[1] += static_cast<uint32_t>(fingerprint(agent, 1));
    }
};

/// For the rules that do not depend on a step.
inline ScalarRules rules_between_steps(const FlockParams& params) {
    static constexpr StepInput kNoInput{};
    return {params, kNoInput};
}

}  // namespace throng
