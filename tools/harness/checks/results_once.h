// "results once": an account gains no match twice, and what a player was told is recorded is on
// its account, with the points that it saw.
#pragma once

#include "client/outcome.h"
#include "server/store/store.h"
#include "tools/harness/checks/violations.h"

namespace throng {

constexpr const char* kResultsOnce = "results once";

/// `matches` are those that the player has been in, on a store that was empty before.
void check_results_once(Store& store, const std::string& name, const std::set<MatchId>& matches,
                        const std::optional<MatchOutcome>& outcome, Violations& violations);

}  // namespace throng
