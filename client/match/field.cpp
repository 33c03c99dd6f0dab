#include "client/match/field.h"

namespace throng {
namespace {

constexpr float kShotRadius = 0.4F;
constexpr size_t kMaxShots = 256;
constexpr Tick kSilenceUntilFilledIn = ticks_in(500ms);
constexpr auto kTickSeconds = static_cast<float>(in_seconds(kTickLength));

}  // namespace

Field::Field(const Referee& referee, Seat seat, int team, Pilot& pilot, Claim claim)
    : referee_(referee),
      claim_(std::move(claim)),
      player_(seat),
      view_{.end = referee.end(), .seat = seat, .team = team} {
    own_.try_emplace(seat, referee, seat, team, pilot, Movement());
}

void Field::take_over(Seat seat, Pilot& pilot) {
    const TankState& state = *referee_.find(seat);
    const Movement* seen = newest_of(seat, state);
    own_.try_emplace(seat, referee_, seat, state.team, pilot,
                     Movement{.life = state.life,
                              .tank = seen != nullptr ? seen->tank : Tank{state.spot.metres()},
                              .bot = raw(seat)});
    others_.erase(seat);
}

void Field::release(Seat seat, Duration now) {
    others_[seat].tank.receive(own_.at(seat).movement(), now);
    own_.erase(seat);
}

void Field::receive(Seat seat, const Movement& movement, Duration now) {
    Opponent& other = others_[seat];
    other.tank.receive(movement, now);
    other.heard = now / kTickLength;
    if (movement.shot && movement.shot->shot > other.last_shot) {
        other.last_shot = movement.shot->shot;
        launch(seat, *movement.shot, std::min(movement.shot_tick, tick_));
    }
}

void Field::fill_in(const event::Sample& sample, Duration now) {
    for (const auto& [seat, spot, tick] : sample.tanks) {
        const TankState* state = referee_.find(seat);
        if (state == nullptr || own_.contains(seat) || !state->spot.within(spot, 0)) {
            continue;
        }
        Opponent& other = others_[seat];
        if (tick > other.heard + kSilenceUntilFilledIn) {
            other.tank.receive({.tick = tick, .life = state->life, .tank = {spot.metres()}}, now);
        }
    }
}

void Field::advance(Tick tick, const Briefer& brief) {
    tick_ = tick;
    for (auto& [seat, tank] : own_) {
        tank.begin_tick(tick);
    }
    look();
    for (auto& [seat, tank] : own_) {
        if (seat != player_) {
            drive(seat, tank, brief);
        }
    }
    if (player_) {
        drive(*player_, own_.at(*player_), brief);  // Last, so that the view stays the player's.
    }
    fly_shots();
}

event::Sample Field::sample() const {
    event::Sample sample;
    for (const auto& [seat, state] : referee_.tanks()) {
        if (const Movement* known = newest_of(seat, state); known != nullptr && state.alive()) {
            sample.tanks.push_back(
                {seat, Spot::of(known->tank.position), static_cast<uint32_t>(known->tick)});
        }
    }
    return sample;
}

const Movement* Field::newest_of(Seat seat, const TankState& state) const {
    const auto own = own_.find(seat);
    const auto other = others_.find(seat);
    const Movement* remote = other != others_.end() ? other->second.tank.newest() : nullptr;
    const Movement* known = own != own_.end() ? &own->second.movement() : remote;
    return known != nullptr && known->life == state.life ? known : nullptr;
}

void Field::look() {
    view_.time = tick_ * kTickLength;
    view_.score = referee_.score();
    view_.tanks.clear();
    view_.lures.clear();
    for (const auto& [seat, state] : referee_.tanks()) {
        if (state.present) {
            view_.tanks.push_back({seat, state.team, state.health, referee_.carries_flag(seat),
                                   state.points, tank_of(seat, state)});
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

Tank Field::tank_of(Seat seat, const TankState& state) {
    if (const auto own = own_.find(seat); own != own_.end()) {
        return own->second.movement().tank;
    }
    const auto shown = others_[seat].tank.advance(view_.time);
    return shown && shown->life == state.life ? shown->tank : Tank{state.spot.metres()};
}

void Field::drive(Seat seat, OwnTank& tank, const Briefer& brief) {
    view_.seat = seat;
    view_.team = tank.team();
    view_.lure_ready = referee_.may_lure(seat);
    brief(view_);
    tank.drive(view_, [this, seat](const GameEvent& event) {
        if (const auto* fire = std::get_if<event::Fire>(&event)) {
            launch(seat, *fire, tick_);
        }
        claim_(seat, event);
    });
}

void Field::launch(Seat owner, const event::Fire& fire, Tick fired) {
    const TankState* state = referee_.find(owner);
    const Tick lifetime = ticks_in(rules::kShotLifetime);
    if (state == nullptr || shots_.size() == kMaxShots || tick_ - fired >= lifetime) {
        return;
    }
    Shot shot{{state->team, fire.from.metres(), fire.velocity.metres(), {owner, fire.shot}},
              fired + lifetime};
    for (Tick missed = fired; missed < tick_; ++missed) {
        if (fly(shot)) {
            return;
        }
    }
    shots_.push_back(shot);
}

void Field::fly_shots() {
    std::vector<Shot> flying;
    for (Shot& shot : shots_) {
        if (tick_ < shot.expires && !fly(shot)) {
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
            if (const auto [owner, number] = shot.flight.id; own_.contains(owner)) {
                claim_(owner, event::Hit{number, target.seat});
            }
            return true;
        }
    }
    return arena::blocked(from, to) || !arena::contains(Spot::of(to));
}

}  // namespace throng
