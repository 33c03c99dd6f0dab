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
        std::optional<ProxyPicture>& picture = side.pictures[seat];
        if (const Proxy* proxy = match.teams().proxy_of(seat)) {
            picture.emplace(*proxy);
        }
    }
}

void MatchTeamsChecker::check(Violations& violations) const {
    for (const auto& [key, side] : sides_) {
        // A host that did not finish is for the check of convergence to judge.
        if (side.pictures.size() != side.size) {
            continue;
        }
        std::vector<ProxyPicture> pictures;
        for (const auto& [seat, picture] : side.pictures) {
            if (picture) {
                pictures.push_back(*picture);
            }
        }
        if (pictures.size() != side.size) {
            violations.add(kOneTeam, fmt::format("only {} of the {} tanks of team {} have a proxy",
                                                 pictures.size(), side.size, key.second));
        }
        check_one_team(pictures, violations);
    }
}

}  // namespace throng
