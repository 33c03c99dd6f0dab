// Gives each agent at most one role, optimally. The aims, each more important than all after it:
//
//   1. Fill the places that the plans require, those of the highest priority first.
//   2. Give the agents left over to the open roles, evenly, and the higher priority first.
//   3. The greatest sum of preferences.
//   4. The least sum of loads.
//   5. The fewest agents that change their role.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace throng {

struct Demand {
    int priority = 0;
    int places = 1;
    bool open = false;
};

/// How well an agent suits a role. Integers, so that sums compare exactly.
struct Aptitude {
    int64_t preference = 0;
    int64_t load = 0;
    bool holds_it = false;
};

/// By agent and then by demand. Empty where the agent cannot take the role.
using Aptitudes = std::vector<std::vector<std::optional<Aptitude>>>;

/// For each agent, the index of its demand. Equal inputs give equal results.
std::vector<std::optional<size_t>> allocate(const std::vector<Demand>& demands,
                                            const Aptitudes& aptitudes);

}  // namespace throng
