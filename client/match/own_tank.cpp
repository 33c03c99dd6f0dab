#include "client/match/own_tank.h"

namespace throng {
namespace {

/// A claim that has had no effect after this long is made again.
constexpr Tick kClaimPatience = ticks_in(400ms);
/// A shot rides along in the updates of this many ticks.
constexpr Tick kShotEcho = 6;
constexpr auto kLongestStep = static_cast<float>(Tank::kMaxSpeed * in_seconds(kTickLength));

}  // namespace

void OwnTank::begin_tick(Tick tick) {
    const TankState* state = referee_.find(seat_);
    if (state != nullptr && state->life != movement_.life) {
        movement_.life = state->life;
        movement_.tank = {.position = arena::spawn_point(state->place, team_).metres()};
    }
    movement_.tick = tick;
    if (tick - movement_.shot_tick >= kShotEcho) {
        movement_.shot.reset();
    }
}

void OwnTank::drive(const MatchView& view, const Claim& claim) {
    const Controls controls = pilot_.drive(view);
    const TankState* state = referee_.find(seat_);
    if (state != nullptr && state->alive() && view.time >= rules::kCountdown &&
        view.time < view.end) {
        move(controls, view);
        if (!view.log_is_late) {
            act(controls, claim);
        }
    } else {
        movement_.tank = {.position = movement_.tank.position, .aim = controls.aim};
    }
}

void OwnTank::move(const Controls& controls, const MatchView& view) {
    const Vec2 before = movement_.tank.position;
    pilot_.move(movement_.tank, controls, view);
    const float most = std::max((movement_.tank.position - before).length(), kLongestStep);
    for (const TankView& other : view.tanks) {
        if (other.seat != seat_ && other.health > 0) {
            movement_.tank.give_way(other.tank.position, seat_ < other.seat);
        }
    }
    // Others are seen where they were, so a tank close behind could otherwise shove us on for ever.
    const Vec2 step = movement_.tank.position - before;
    if (step.length() > most) {
        movement_.tank.position = before + step.direction() * most;
    }
    movement_.tank.stay_in_arena();
}

void OwnTank::act(const Controls& controls, const Claim& claim) {
    const Tick tick = movement_.tick;
    const Spot spot = Spot::of(movement_.tank.position);
    if (controls.fire && tick >= next_fire_) {
        next_fire_ = tick + ticks_in(rules::kReloadTime);
        // A player who has joined again, or a bot's new host, goes on from the seat's last number.
        last_shot_ = std::max(last_shot_, referee_.find(seat_)->last_shot) + 1;
        const Vec2 velocity = Vec2::from_angle(controls.aim) * (rules::kShotSpeed / 100.0F);
        movement_.shot = event::Fire{last_shot_, spot, Spot::of(velocity)};
        movement_.shot_tick = tick;
        claim(*movement_.shot);
    }
    if (tick >= next_touch_ && referee_.would_touch(seat_, spot)) {
        next_touch_ = tick + kClaimPatience;
        claim(event::Touch{spot});
    }
    if (controls.lure && referee_.may_lure(seat_) && tick >= next_lure_) {
        next_lure_ = tick + kClaimPatience;
        claim(event::Lure{spot});
    }
}

}  // namespace throng
