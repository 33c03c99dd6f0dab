#include "server/groups/rewards.h"

#include <cmath>
#include <map>

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "shared/random.h"

namespace throng {
namespace {

constexpr double kMostRatingChange = 32;
/// A lobby's match pays in full from this length on, so that short ones cannot be farmed.
constexpr uint32_t kFullLobbySeconds = 300;
constexpr uint32_t kMostPaidPoints = 200;
/// A winner gets one of kItemKinds; those listed twice are twice as common.
constexpr std::array kDraw{0, 0, 0, 1, 1, 2, 2, 3};

/// Elo's rule, between the mean ratings of the teams.
int rating_change_of_red(const wire::MatchResult& result, const wire::GroupRecord& group) {
    std::array<double, kTeamCount> sums{};
    std::array<int, kTeamCount> sizes{};
    for (const auto& seat : group.seats()) {
        sums.at(seat.team()) += seat.played() ? seat.rating() : 0;
        sizes.at(seat.team()) += seat.played() ? 1 : 0;
    }
    if (!group.lobby().empty() || sizes[0] == 0 || sizes[1] == 0) {
        return 0;
    }
    const double expected = 1 / (1 + std::pow(10, (sums[1] / sizes[1] - sums[0] / sizes[0]) / 400));
    const double outcome = result.score(0) == result.score(1)  ? 0.5
                           : result.score(0) > result.score(1) ? 1
                                                               : 0;
    return static_cast<int>(std::lround(kMostRatingChange * (outcome - expected)));
}

}  // namespace

std::vector<wire::Credit> credits_for(const wire::MatchResult& result,
                                      const wire::GroupRecord& group) {
    std::map<uint32_t, uint32_t> points;
    for (const auto& seat : result.seats()) {
        points[seat.seat()] = seat.points();
    }
    const int change = rating_change_of_red(result, group);
    const uint32_t paid_seconds = !group.lobby().empty()
                                      ? std::min(group.settings().seconds(), kFullLobbySeconds)
                                      : kFullLobbySeconds;
    std::vector<wire::Credit> credits;
    for (int number = 0; number < group.seats_size(); ++number) {
        const auto& seat = group.seats(number);
        if (!seat.played() || seat.expelled()) {
            continue;
        }
        const int team = static_cast<int>(seat.team());
        const bool won = result.score(team) > result.score(1 - team);
        const uint32_t earned = (won ? 50 : 20) + 2 * std::min(points[number], kMostPaidPoints);
        wire::Credit& credit = credits.emplace_back();
        credit.set_account(seat.account());
        credit.set_won(won);
        credit.set_points(points[number]);
        credit.set_money(earned * paid_seconds / kFullLobbySeconds);
        credit.set_experience(5 * credit.money());
        credit.set_rating(team == 0 ? change : -change);
        if (won && group.lobby().empty()) {
            credit.set_item(kItemKinds[kDraw[Random(group.match() + number).below(kDraw.size())]]);
        }
    }
    return credits;
}

}  // namespace throng
