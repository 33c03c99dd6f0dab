// Everything that moves in a match, at 60 Hz: our tank, the others' tanks, and shots in flight.
// It sees only its own screen, so what it concludes (a hit, a touch) is a claim for the log.
#pragma once

#include <functional>

#include "client/match/remote_tank.h"
#include "client/match/view.h"

namespace throng {

class Field {
public:
    using Claim = std::function<void(const GameEvent&)>;

    Field(const Referee& referee, Seat seat, int team, Pilot& pilot, Claim claim);

    void receive(Seat seat, const Movement& movement, Duration now);
    void advance(Tick tick, float pace);

    /// Our update for the others, as of the last tick.
    const Movement& movement() const { return own_; }
    /// The latest that is known of every tank, for the super-peer to log.
    event::Sample sample() const;
    const MatchView& view() const { return view_; }

private:
    struct Shot {
        Seat owner;
        uint32_t number;
        ShotView flight;
        Tick expires;
    };

    struct Opponent {
        RemoteTank tank;
        uint32_t last_shot = 0;
    };

    void look(Tick tick, float pace);
    Tank tank_of(Seat seat, const TankState& state, Duration now);
    void drive(const Controls& controls, float pace);
    void act(const Controls& controls, Tick tick);
    void launch(Seat owner, const event::Fire& fire, Tick fired);
    void fly_shots(Tick tick);
    /// Whether the shot ends within this tick.
    bool fly(Shot& shot);

    const Referee& referee_;
    Pilot& pilot_;
    Claim claim_;
    Movement own_;
    std::map<Seat, Opponent> others_;
    std::vector<Shot> shots_;
    MatchView view_;
    uint32_t last_shot_ = 0;
    Tick next_fire_ = 0;
    Tick next_touch_ = 0;
    Tick next_lure_ = 0;
};

}  // namespace throng
