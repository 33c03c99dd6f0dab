#include "tools/harness/checks/match_teams_check.h"

namespace throng {

void MatchTeamsChecker::on_end(const Roster& roster, const Match& match) {
    std::map<int, size_t> sizes;
    for (const auto& [seat, place] : match.lineup().places()) {
        Side& side = sides_[{match.result()->log_hash, place.team}];
        side.size = ++sizes[place.team];
        if (place.host != roster.self()) {
            continue;
        }
        ++side.ended;
        if (const Proxy* proxy = match.teams().proxy_of(seat)) {
            side.pictures.emplace_back(*proxy);
        }
    }
}

void MatchTeamsChecker::check(Violations& violations) const {
    for (const auto& [key, side] : sides_) {
        // A host that did not finish is for the check of convergence to judge.
        if (side.ended != side.size) {
            continue;
        }
        if (side.pictures.size() != side.size) {
            violations.add(kOneTeam, fmt::format("only {} of the {} tanks of team {} have a proxy",
                                                 side.pictures.size(), side.size, key.second));
        }
        check_one_team(side.pictures, violations);
    }
}

}  // namespace throng
