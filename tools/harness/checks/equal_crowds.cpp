#include "tools/harness/checks/equal_crowds.h"

namespace throng {

void check_equal_crowds(const std::vector<MatchOutcome>& outcomes, bool corrupted_on_purpose,
                        Violations& violations) {
    std::map<Digest, const MatchOutcome*> first_with_log;
    for (const MatchOutcome& outcome : outcomes) {
        if (outcome.crowd_statistics.is_missing) {
            continue;
        }
        const MatchOutcome& first =
            *first_with_log.try_emplace(outcome.result.log_hash, &outcome).first->second;
        if (outcome.crowd.step != first.crowd.step || outcome.crowd.hash != first.crowd.hash) {
            violations.add(
                kEqualCrowds,
                fmt::format("{} ended with {} at step {}, and {} with {} at step {}", first.name,
                            to_hex(first.crowd.hash), first.crowd.step, outcome.name,
                            to_hex(outcome.crowd.hash), outcome.crowd.step));
        }
        if (outcome.crowd_statistics.mismatches > 0 && !corrupted_on_purpose) {
            violations.add(kEqualCrowds, outcome.name + " had a crowd that differed by itself");
        }
    }
}

}  // namespace throng
