// A tank that this peer moves: the player's, or that of a bot that lives here.
#pragma once

#include <functional>

#include "client/match/codec.h"
#include "client/match/view.h"

namespace throng {

constexpr Tick ticks_in(Duration duration) {
    return (duration + kTickLength - 1us) / kTickLength;
}

class OwnTank {
public:
    using Claim = std::function<void(const GameEvent&)>;

    /// It goes on from `movement`, if that is of the tank's current life.
    OwnTank(const Referee& referee, Seat seat, int team, Pilot& pilot, const Movement& movement)
        : referee_(referee), pilot_(pilot), seat_(seat), team_(team), movement_(movement) {}

    /// The first half of a tick, which goes before anyone looks.
    void begin_tick(Tick tick);
    /// The second half. `view` is from this tank's seat.
    void drive(const MatchView& view, const Claim& claim);

    int team() const { return team_; }
    const Pilot& pilot() const { return pilot_; }
    /// Our update for the others, as of the last tick.
    const Movement& movement() const { return movement_; }

private:
    void move(const Controls& controls, const MatchView& view);
    void act(const Controls& controls, const Claim& claim);

    const Referee& referee_;
    Pilot& pilot_;
    Seat seat_;
    int team_;
    Movement movement_;
    uint32_t last_shot_ = 0;
    Tick next_fire_ = 0;
    Tick next_touch_ = 0;
    Tick next_lure_ = 0;
};

}  // namespace throng
