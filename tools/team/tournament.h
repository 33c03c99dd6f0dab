// Simulated matches between two team programs, with the same bots on both sides.
#pragma once

#include <array>
#include <string>

#include "shared/result.h"

namespace throng {

struct Pairing {
    /// Ours and theirs. An empty one means no proxies: each bot plays for itself.
    std::array<std::string, 2> programs;
    int team_size = 3;
    int peers_per_team = 3;  ///< The rest of a team are bots that live on these.
    int seconds = 180;
    int crowd_agents = 256;
};

/// Our captures and theirs. Matches 2n and 2n + 1 share a seed and swap sides.
Result<std::array<uint32_t, 2>> play_pairing(const Pairing& pairing, uint64_t seed, int match);

/// Wilson's interval, at 95%, for the share of successes.
std::pair<double, double> wilson_interval(int successes, int trials);

}  // namespace throng
