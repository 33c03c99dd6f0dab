// How a hover tank moves. Each peer runs this for its own tank only.
#pragma once

#include <span>

#include "shared/time.h"
#include "sim/arena/arena.h"

namespace throng {

/// The match's 60 Hz step.
constexpr Duration kTickLength = 16667us;

struct Controls {
    Vec2 thrust;    ///< In the arena's axes, of length up to one.
    float aim = 0;  ///< Where the turret should point, in radians from the x axis.
    bool fire = false;
    bool lure = false;
};

struct Tank {
    static constexpr float kRadius = 1.6F;
    static constexpr float kMaxSpeed = 16;
    static constexpr float kAcceleration = 30;

    Vec2 position;
    Vec2 velocity;
    float aim = 0;

    /// One tick. `pace` is the share of full speed that the swarm around the tank allows.
    void drive(const Controls& controls, float pace);

    /// Moves half of the way out of another player's tank, whose owner does the other half. The two
    /// must pass opposite values of `yields_left`, which parts tanks on the very same spot.
    void give_way(Vec2 other, bool yields_left);

    /// Stops at the walls and the pillars.
    void stay_in_arena();
};

/// The share of full speed that is left to a tank with `contacts` birds around it.
float pace_in_swarm(uint32_t contacts, int agents);

}  // namespace throng
