// The sums behind a crowd's hash, for agents in any layout on the processor.
#pragma once

#include <array>
#include <span>

#include "sim/crowd/rules/scalar_rules.h"

namespace throng {

/// `agent_at(index)` gives each of the `count` agents.
template <typename AgentAt>
std::array<uint32_t, 2> sum_fingerprints(const FlockParams& params, size_t count,
                                         AgentAt agent_at) {
    ScalarRules rules = rules_between_steps(params);
    std::array<uint32_t, 2> sums{};
    for (size_t index = 0; index < count; ++index) {
        rules.add_fingerprint(agent_at(index), sums);
    }
    return sums;
}

inline void add_memory_fingerprints(const FlockParams& params, std::span<const int32_t> memory,
                                    std::array<uint32_t, 2>& sums) {
    ScalarRules rules = rules_between_steps(params);
    for (size_t index = 0; index < memory.size(); ++index) {
        for (int lane = 0; lane < 2; ++lane) {
            sums[lane] += rules.memory_fingerprint(static_cast<int>(index), memory[index], lane);
        }
    }
}

inline std::array<uint32_t, 2> fingerprint_of_state(const FlockParams& params,
                                                    std::span<const Agent> agents,
                                                    std::span<const int32_t> memory) {
    auto sums =
        sum_fingerprints(params, agents.size(), [&](size_t index) { return agents[index]; });
    add_memory_fingerprints(params, memory, sums);
    return sums;
}

/// The lanes cross, so that the same agent counts differently in the two crowds.
inline std::array<uint32_t, 2> paired_fingerprint(const std::array<uint32_t, 2>& first,
                                                  const std::array<uint32_t, 2>& second) {
    return {first[0] + second[1], first[1] + second[0]};
}

}  // namespace throng
