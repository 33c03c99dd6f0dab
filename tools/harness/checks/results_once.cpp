#include "tools/harness/checks/results_once.h"

namespace throng {

void check_results_once(Store& store, const std::string& name, const std::set<MatchId>& matches,
                        const std::optional<MatchOutcome>& outcome, Violations& violations) {
    const auto known = *store.find_secrets(name);
    const wire::Record account = known ? store.account(known->account)->record() : wire::Record();
    const size_t recorded = std::count_if(matches.begin(), matches.end(), [&](MatchId match) {
        return *store.match_status(match) == MatchStatus::Recorded;
    });
    if (account.matches_played() > recorded) {
        violations.add(kResultsOnce, fmt::format("{} is credited with {} matches, but was in {}",
                                                 name, account.matches_played(), recorded));
    }
    if (!outcome || !outcome->completed || !outcome->result_recorded || matches.size() != 1) {
        return;
    }
    const auto points = outcome->result.points.find(outcome->seat);
    const uint64_t earned = points != outcome->result.points.end() ? points->second : 0;
    if (account.matches_played() != 1 || account.points() != earned) {
        violations.add(
            kResultsOnce,
            fmt::format("{} earned {} points in a recorded match, but has {} from {} matches", name,
                        earned, account.points(), account.matches_played()));
    }
}

}  // namespace throng
