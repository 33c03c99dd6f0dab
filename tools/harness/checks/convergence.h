// "convergence": a match starts, its result is recorded, all who finish it have one log, and after
// a calm everyone finishes who could.
#pragma once

#include "client/outcome.h"
#include "tools/harness/checks/violations.h"

namespace throng {

constexpr const char* kConvergence = "convergence";

/// How a run has ended.
struct RunEnd {
    bool match_started = false;
    bool result_recorded = false;
    bool server_up = false;
    /// Every player was removed for a line below Throng's needs, and told so.
    bool every_line_too_thin = false;
    size_t capacity = 0;
    std::vector<MatchOutcome> completed;  ///< By honest players.
    /// Players who had the calm and the means to finish, and did not.
    std::vector<std::string> unfinished;
};

void check_convergence(const RunEnd& end, Violations& violations);

}  // namespace throng
