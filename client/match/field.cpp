#include "client/match/field.h"

namespace throng {
namespace {

constexpr Tick ticks_in(Duration duration) {
    return (duration + kTickLength - 1us) / kTickLength;
}

/// A claim that has had no effect after this long is made again.
constexpr Tick kClaimPatience = ticks_in(400ms);
/// A shot rides along in the updates of this many ticks.
constexpr Tick kShotEcho = 6;
constexpr float kShotRadius = 0.4F;
constexpr size_t kMaxShots = 256;
constexpr auto kTickSeconds = static_cast<float>(in_seconds(kTickLength));

}  // namespace

Field::Field(const Referee& referee, Seat seat, int team, Pilot& pilot, Claim claim)
    : referee_(referee),
      pilot_(pilot),
      claim_(std::move(claim)),
      view_{.end = referee.end(), .seat = seat, .team = team} {}

void Field::receive(Seat seat, const Movement& movement, Duration now) {
    Opponent& other = others_[seat];
    other.tank.receive(movement, now);
    if (movement.shot && movement.shot->shot > other.last_shot) {
        other.last_shot = movement.shot->shot;
        launch(seat, *movement.shot, std::min(movement.shot_tick, own_.tick));
    }
}

void Field::advance(Tick tick, float pace) {
    const TankState* state = referee_.find(view_.seat);
    if (state != nullptr && state->life != own_.life) {
        own_.life = state->life;
        own_.tank = {.position = arena::spawn_point(raw(view_.seat), view_.team).metres()};
    }
    own_.tick = tick;
    if (tick - own_.shot_tick >= kShotEcho) {
        own_.shot.reset();
    }
    look(tick, pace);
    const Controls controls = pilot_.drive(view_);
    if (state != nullptr && state->alive() && view_.time >= rules::kCountdown &&
        view_.time < view_.end) {
        drive(controls, pace);
        act(controls, tick);
    } else {
        own_.tank = {.position = own_.tank.position, .aim = controls.aim};
    }
    fly_shots(tick);
}

event::Sample Field::sample() const {
    event::Sample sample;
    for (const auto& [seat, state] : referee_.tanks()) {
        const auto other = others_.find(seat);
        const Movement* remote = other != others_.end() ? other->second.tank.newest() : nullptr;
        const Movement* known = seat == view_.seat ? &own_ : remote;
        if (state.alive() && known != nullptr && known->life == state.life) {
            sample.tanks.emplace_back(seat, Spot::of(known->tank.position));
        }
    }
    return sample;
}

void Field::look(Tick tick, float pace) {
    view_.time = tick * kTickLength;
    view_.pace = pace;
    view_.lure_ready = referee_.may_lure(view_.seat);
    view_.score = referee_.score();
    view_.tanks.clear();
    view_.lures.clear();
    for (const auto& [seat, state] : referee_.tanks()) {
        if (state.present) {
            view_.tanks.push_back({seat, state.team, state.health, referee_.carries_flag(seat),
                                   state.points, tank_of(seat, state, view_.time)});
        }
        if (state.lure_active(referee_.time())) {
            view_.lures.push_back(state.lure.metres());
        }
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        const FlagState& flag = referee_.flags()[team];
        const TankView* carrier =
            flag.place == FlagState::Place::Carried ? view_.find(flag.carrier) : nullptr;
        view_.flags[team] = {flag.place,
                             carrier != nullptr ? carrier->tank.position : flag.spot.metres()};
    }
    view_.shots.clear();
    for (const Shot& shot : shots_) {
        view_.shots.push_back(shot.flight);
    }
}

Tank Field::tank_of(Seat seat, const TankState& state, Duration now) {
    if (seat == view_.seat) {
        return own_.tank;
    }
    const auto shown = others_[seat].tank.advance(now);
    return shown && shown->life == state.life ? shown->tank : Tank{state.spot.metres()};
}

void Field::drive(const Controls& controls, float pace) {
    own_.tank.drive(controls, pace);
    for (const TankView& other : view_.tanks) {
        if (other.seat != view_.seat && other.health > 0) {
            own_.tank.give_way(other.tank.position, view_.seat < other.seat);
        }
    }
    own_.tank.stay_in_arena();
}

void Field::act(const Controls& controls, Tick tick) {
    const Spot spot = Spot::of(own_.tank.position);
    if (controls.fire && tick >= next_fire_) {
        next_fire_ = tick + ticks_in(rules::kReloadTime);
        // A player who has joined again goes on from the seat's last number.
        last_shot_ = std::max(last_shot_, referee_.find(view_.seat)->last_shot) + 1;
        const Vec2 velocity = Vec2::from_angle(controls.aim) * (rules::kShotSpeed / 100.0F);
        own_.shot = event::Fire{last_shot_, spot, Spot::of(velocity)};
        own_.shot_tick = tick;
        launch(view_.seat, *own_.shot, tick);
        claim_(*own_.shot);
    }
    if (tick >= next_touch_ && referee_.would_touch(view_.seat, spot)) {
        next_touch_ = tick + kClaimPatience;
        claim_(event::Touch{spot});
    }
    if (controls.lure && view_.lure_ready && tick >= next_lure_) {
        next_lure_ = tick + kClaimPatience;
        claim_(event::Lure{spot});
    }
}

void Field::launch(Seat owner, const event::Fire& fire, Tick fired) {
    const TankState* state = referee_.find(owner);
    const Tick lifetime = ticks_in(rules::kShotLifetime);
    if (state == nullptr || shots_.size() == kMaxShots || own_.tick - fired >= lifetime) {
        return;
    }
    Shot shot{owner,
              fire.shot,
              {state->team, fire.from.metres(), fire.velocity.metres()},
              fired + lifetime};
    for (Tick missed = fired; missed < own_.tick; ++missed) {
        if (fly(shot)) {
            return;
        }
    }
    shots_.push_back(shot);
}

void Field::fly_shots(Tick tick) {
    std::vector<Shot> flying;
    for (Shot& shot : shots_) {
        if (tick < shot.expires && !fly(shot)) {
            flying.push_back(shot);
        }
    }
    shots_ = std::move(flying);
}

bool Field::fly(Shot& shot) {
    const Vec2 from = shot.flight.position;
    const Vec2 to = from + shot.flight.velocity * kTickSeconds;
    shot.flight.position = to;
    for (const TankView& target : view_.tanks) {
        if (target.team != shot.flight.team && target.health > 0 &&
            distance_to_segment(target.tank.position, from, to) < Tank::kRadius + kShotRadius) {
            if (shot.owner == view_.seat) {
                claim_(event::Hit{shot.number, target.seat});
            }
            return true;
        }
    }
    return arena::blocked(from, to) || !arena::contains(Spot::of(to));
}

}  // namespace throng
