#include "tools/harness/checks/convergence.h"

namespace throng {

void check_convergence(const RunEnd& end, Violations& violations) {
    if (!end.match_started && !end.every_line_too_thin) {
        violations.add(kConvergence, "no match started");
    }
    if (!end.result_recorded && end.server_up && !end.every_line_too_thin) {
        violations.add(kConvergence, "no result was recorded");
    }
    for (const MatchOutcome& outcome : end.completed) {
        const MatchOutcome& first = end.completed.front();
        if (outcome.match == first.match && outcome.result.log_hash != first.result.log_hash) {
            violations.add(kConvergence, fmt::format("{} and {} ended on different logs",
                                                     first.name, outcome.name));
        }
    }
    // A full match excuses one who could not come back.
    if (!end.unfinished.empty() && end.completed.size() < end.capacity) {
        violations.add(kConvergence, end.unfinished.front() + " did not finish the match");
    }
}

}  // namespace throng
