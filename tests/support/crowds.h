// Looking into a crowd.
#pragma once

#include <algorithm>

#include "sim/crowd/crowd.h"
#include "support/testing.h"

namespace throng {

/// In order of id.
inline std::vector<Agent> agents_of(Crowd& crowd) {
    std::vector<Agent> agents;
    EXPECT_TRUE(succeeds(crowd.read(agents)));
    std::sort(agents.begin(), agents.end(),
              [](const Agent& a, const Agent& b) { return a.id < b.id; });
    return agents;
}

}  // namespace throng
