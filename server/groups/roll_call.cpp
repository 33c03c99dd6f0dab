#include "server/groups/roll_call.h"

#include "protocol/group/checkpoints.h"

namespace throng {

std::optional<RollCall::Verdict> RollCall::decide(uint32_t generation,
                                                  const std::map<PeerId, Duration>& silence,
                                                  Duration stalled_for) const {
    Verdict verdict;
    const wire::Present* best_informed = nullptr;
    for (const auto& [peer, answer] : answers) {
        if (!silence.contains(peer)) {
            continue;
        }
        if (!answer.stalled() || answer.generation() != generation) {
            return std::nullopt;
        }
        verdict.voters.push_back(peer);
        if (best_informed == nullptr ||
            std::pair(answer.last_epoch(), answer.last_index()) >
                std::pair(best_informed->last_epoch(), best_informed->last_index())) {
            best_informed = &answer;
        }
    }
    if (best_informed == nullptr) {
        return std::nullopt;
    }
    const auto& voters = best_informed->voters();
    const auto& former = best_informed->former_voters();
    const auto missing = [&](const auto& list) {
        return std::count_if(list.begin(), list.end(), [&](uint32_t peer) {
            return std::count(verdict.voters.begin(), verdict.voters.end(),
                              static_cast<PeerId>(peer)) == 0;
        });
    };
    if (stalled_for < kLongestElection &&
        voters.size() - missing(voters) >= best_informed->votes_needed() &&
        (former.empty() || 2 * missing(former) < former.size())) {
        return std::nullopt;
    }

    // A missing majority may have committed entries that nobody here holds. So may any one voter of
    // a ruling whose election has not happened, since only all of them together are sure to hold
    // everything. Such members cannot come back to this log, only join again from nothing.
    const bool election_pending =
        generation > 1 && generation_of(best_informed->last_epoch()) < generation;
    if (2 * missing(voters) > voters.size() || 2 * missing(former) > former.size() ||
        (election_pending && missing(voters) > 0)) {
        for (const auto& [peer, quiet_for] : silence) {
            if (answers.contains(peer)) {
                continue;
            }
            if (quiet_for < kSilenceUntilEvicted) {
                return std::nullopt;
            }
            verdict.evicted.push_back(peer);
        }
    }
    // A newcomer to a long log waits for a checkpoint, which must commit without its vote.
    if (best_informed->last_index() > Checkpoints::kShortLog) {
        std::erase_if(verdict.voters,
                      [this](PeerId peer) { return answers.at(peer).last_index() == 0; });
    }
    return verdict;
}

bool RollCall::all_stalled() const {
    return std::all_of(answers.begin(), answers.end(),
                       [](const auto& answer) { return answer.second.stalled(); });
}

}  // namespace throng
