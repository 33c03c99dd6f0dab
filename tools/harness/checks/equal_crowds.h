// "equal crowds": players who end on the same log end with the same crowd, and no crowd ever
// differs from the others unless the harness has corrupted one.
#pragma once

#include "client/outcome.h"
#include "tools/harness/checks/violations.h"

namespace throng {

constexpr const char* kEqualCrowds = "equal crowds";

void check_equal_crowds(const std::vector<MatchOutcome>& outcomes, bool corrupted_on_purpose,
                        Violations& violations);

}  // namespace throng
