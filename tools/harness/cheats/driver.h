// How a simulated player moves its tank and sends its updates: as the game does, as other honest
// games might, or with a cheat. It notes when a cheat has had an effect, which labels the
// detector's data.
#pragma once

#include "client/match/own_tank.h"
#include "shared/random.h"
#include "tools/harness/cheats/cheat.h"

namespace throng {

class Driver {
public:
    struct Habits {
        int ticks_per_update = 2;
        /// Kicks of up to its top speed now and then, as from explosions.
        bool knocked_back = false;
    };

    explicit Driver(uint64_t seed) : random_(seed) {}

    void set_habits(const Habits& habits) { habits_ = habits; }
    void start(CheatKind kind, double strength);

    void move(Tank& tank, const Controls& controls, const MatchView& view);
    bool sends_movement(Tick tick);
    /// Whether a lag switch is pressed.
    bool holds_updates() const { return kind_ == CheatKind::LagSwitch && active_; }

    /// Between those ticks, in units of: a second at the cheat's full speed, a teleport, 12 m/s of
    /// impossible turning, or the end of a lag.
    double effect_between(Tick first, Tick last) const;
    Tick ticks_slowed() const { return ticks_slowed_; }

private:
    /// Switches `active_` on and off for times drawn around these. True when it switches.
    bool alternate(Tick tick, Duration on, Duration off);
    double speed(Tank& tank, const Controls& controls, float pace) const;
    double run_fast_clock(Tank& tank, const Controls& controls, float pace);
    double teleport(Tank& tank);
    double turn(Tank& tank, const Controls& controls, float pace) const;
    double effect_of_speed(float speed) const;

    Random random_;
    Habits habits_;
    std::optional<CheatKind> kind_;
    float strength_ = 1;
    bool scales_steps_ = false;  ///< In place of raising the top speed.
    bool active_ = false;
    Tick next_switch_ = 0;
    float steps_owed_ = 0;
    Tick last_asked_ = 0;
    float ticks_unsent_ = 0;
    Tick ticks_slowed_ = 0;
    std::vector<float> effects_;  ///< By tick.
};

}  // namespace throng
