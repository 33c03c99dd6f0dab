// A match as one player sees it at one tick, and the interface of whoever drives that player's
// tank, human or bot.
#pragma once

#include <memory>

#include "sim/arena/referee.h"
#include "sim/arena/swarm_map.h"
#include "sim/arena/tank.h"

namespace throng {

struct TankView {
    Seat seat{};
    int team = 0;
    int health = 0;  ///< Zero while it waits to respawn.
    bool carries_flag = false;
    uint32_t points = 0;
    Tank tank;
};

struct ShotView {
    int team = 0;
    Vec2 position;
    Vec2 velocity;
    std::pair<Seat, uint32_t> id;  ///< Its owner, and its number among that one's.
};

struct FlagView {
    FlagState::Place place = FlagState::Place::Home;
    Vec2 position;
};

/// What a tank has from its team's proxies. A human takes it as a suggestion.
struct Briefing {
    std::string role;             ///< Empty for none.
    std::vector<Seat> partners;   ///< The others with that role.
    std::vector<Vec2> sightings;  ///< Opponents that teammates have seen lately and we do not.
};

struct MatchView {
    Duration time{};  ///< Play runs from rules::kCountdown to `end`.
    Duration end{};
    Seat seat{};
    int team = 0;
    float pace = 1;  ///< The share of full speed that the swarm leaves our tank.
    bool lure_ready = false;
    /// The log has not kept up with our claims, so the tank makes no more until it has.
    bool log_is_late = false;
    std::vector<TankView> tanks;  ///< Of the players who are present.
    std::vector<ShotView> shots;
    std::vector<Vec2> lures;
    std::array<FlagView, arena::kTeams> flags;
    std::array<uint32_t, arena::kTeams> score{};
    Briefing briefing;
    std::shared_ptr<const SwarmMap> swarms;  ///< Null at first, and while no pilot reads it.

    /// Null if that player is not present.
    const TankView* find(Seat wanted) const {
        for (const TankView& tank : tanks) {
            if (tank.seat == wanted) {
                return &tank;
            }
        }
        return nullptr;
    }
};

class Pilot {
public:
    virtual ~Pilot() = default;

    /// Called on the network thread at every tick, so it must not block.
    virtual Controls drive(const MatchView& view) = 0;
    /// Only the harness's cheats move in another way.
    virtual void move(Tank& tank, const Controls& controls, const MatchView& view) {
        tank.drive(controls, view.pace);
    }
    /// A map of the swarms costs a copy of the crowd twice a second.
    virtual bool reads_swarms() const { return false; }
};

}  // namespace throng
