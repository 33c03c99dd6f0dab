// The sums behind a crowd's hash, for agents in any layout on the processor.
#pragma once

#include <array>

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

}  // namespace throng
