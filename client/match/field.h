// Everything that moves in a match, at 60 Hz: our tanks, the others' tanks, and shots in flight.
// It sees only its own screen, so what it concludes (a hit, a touch) is a claim for the log.
#pragma once

#include "client/match/own_tank.h"
#include "client/match/remote_tank.h"

namespace throng {

class Field {
public:
    using Claim = std::function<void(Seat, const GameEvent&)>;
    /// Adds what the field does not know to a view from one of our seats.
    using Briefer = std::function<void(MatchView&)>;

    Field(const Referee& referee, Seat seat, int team, Pilot& pilot, Claim claim);
    /// For an onlooker, who has no tank.
    explicit Field(const Referee& referee) : referee_(referee), view_{.end = referee.end()} {}

    /// Moves a bot's tank from now on, from where it was last seen.
    void take_over(Seat seat, Pilot& pilot);
    void release(Seat seat, Duration now);

    void receive(Seat seat, const Movement& movement, Duration now);
    /// Moves the tanks whose own updates do not come, so that hiding those gains nothing.
    void fill_in(const event::Sample& sample, Duration now);
    void advance(Tick tick, const Briefer& brief);

    const std::map<Seat, OwnTank>& own_tanks() const { return own_; }
    /// The latest that is known of every tank, for the super-peer to log.
    event::Sample sample() const;
    /// From the player's seat.
    const MatchView& view() const { return view_; }

private:
    struct Shot {
        ShotView flight;
        Tick expires;
    };

    struct Opponent {
        RemoteTank tank;
        uint32_t last_shot = 0;
        Tick heard = 0;
    };

    /// Null if we know nothing of the tank's current life.
    const Movement* newest_of(Seat seat, const TankState& state) const;
    void look();
    Tank tank_of(Seat seat, const TankState& state);
    void drive(Seat seat, OwnTank& tank, const Briefer& brief);
    void launch(Seat owner, const event::Fire& fire, Tick fired);
    void fly_shots();
    /// Whether the shot ends within this tick.
    bool fly(Shot& shot);

    const Referee& referee_;
    Claim claim_;
    std::optional<Seat> player_;
    Tick tick_ = 0;
    std::map<Seat, OwnTank> own_;
    std::map<Seat, Opponent> others_;
    std::vector<Shot> shots_;
    MatchView view_;
};

}  // namespace throng
