#include "client/match/interest.h"

#include <algorithm>

namespace throng {
namespace {

/// One more than a player attends to, so that a tank is known well before it matters.
constexpr ptrdiff_t kNearestTanks = 9;

}  // namespace

std::set<PeerId> interested_peers(const MatchView& view, const Lineup& lineup, PeerId self) {
    const auto host_of = [&](const TankView& tank) {
        const auto place = lineup.places().find(tank.seat);
        return place != lineup.places().end() ? place->second.host : kServerPeer;
    };
    const auto apart = [](const TankView& a, const TankView& b) {
        const Vec2 way = a.tank.position - b.tank.position;
        return way.dot(way);
    };
    std::set<PeerId> peers;
    for (const TankView& own : view.tanks) {
        for (const TankView& other :
             host_of(own) == self ? std::span(view.tanks) : std::span<const TankView>()) {
            const auto is_nearer = [&](const TankView& third) {
                return apart(third, other) < apart(own, other);
            };
            if (std::count_if(view.tanks.begin(), view.tanks.end(), is_nearer) <= kNearestTanks) {
                peers.insert(host_of(other));
            }
        }
    }
    return peers;
}

}  // namespace throng
