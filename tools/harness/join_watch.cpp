#include "tools/harness/join_watch.h"

namespace throng {

void JoinWatch::sample(const SimulatedPlayer& player, TimePoint now) {
    if (player.group() == nullptr) {
        return;
    }
    const Roster& roster = player.group()->roster();
    Membership& membership = memberships_[player.host().number];
    if (membership.id != std::pair(roster.match(), roster.self())) {
        const auto& voters = roster.ruling.voters;
        const bool late = roster.ruling.generation > 0 &&
                          std::none_of(voters.begin(), voters.end(), [&](const Voter& voter) {
                              return voter.peer == roster.self();
                          });
        membership = {{roster.match(), roster.self()}, late ? std::optional(now) : std::nullopt};
        recording_.unfinished_joins += late ? 1 : 0;
    }
    if (membership.joining_since && player.is_playing()) {
        recording_.join_times.push_back(now - *membership.joining_since);
        --recording_.unfinished_joins;
        membership.joining_since.reset();
    }
}

}  // namespace throng
