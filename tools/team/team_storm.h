// Proxies on their own under random faults, with a calm at the end in which they must agree.
#pragma once

#include "tools/harness/checks/violations.h"

namespace throng {

constexpr const char* kNothingLost = "nothing lost";

struct StormResult {
    int faults = 0;
    std::vector<Violation> violations;
};

/// Checks "one team", and "nothing lost": the team believes all that was said by the proxies that
/// still run.
StormResult run_team_storm(uint64_t seed);

}  // namespace throng
