#include "sim/arena/referee.h"

#include <algorithm>

namespace throng {
namespace {

/// How far a tank may be from its last sample: what it covers in a second of lag.
constexpr int64_t kLagAllowance = 1800;
/// Claims can reach the log in a bunch after a stall, so this many shots may come at once.
constexpr int kShotBurst = 4;
constexpr Millis kHitClaimTime = rules::kShotLifetime + 1s;
constexpr size_t kAnnouncementsKept = 8;

bool is_near(const TankState& tank, Spot spot) {
    return arena::contains(spot) && spot.within(tank.spot, kLagAllowance);
}

bool passes_near(const event::Fire& fire, Spot target) {
    for (Millis flown{}; flown <= rules::kShotLifetime; flown += 100ms) {
        const auto along = [&](int32_t start, int32_t speed) {
            return static_cast<int32_t>(start + speed * flown.count() / 1000);
        };
        const Spot shot{along(fire.from.x, fire.velocity.x), along(fire.from.y, fire.velocity.y)};
        if (shot.within(target, kLagAllowance)) {
            return true;
        }
    }
    return false;
}

}  // namespace

Referee::Referee(Millis length) : end_(rules::kCountdown + length) {
    for (int team = 0; team < arena::kTeams; ++team) {
        send_home(team);
    }
}

void Referee::set_players(Millis time, const std::map<Seat, int>& teams) {
    if (over_) {
        return;
    }
    time_ = std::max(time_, time);
    for (auto& [seat, tank] : tanks_) {
        if (tank.present && !teams.contains(seat)) {
            drop_flag(seat);
            tank.present = false;
        }
    }
    for (const auto& [seat, team] : teams) {
        if (TankState& tank = tanks_[seat]; !tank.present) {
            tank.team = team % arena::kTeams;
            tank.place = free_place(tank.team);
            tank.present = true;
            spawn(tank);
        }
    }
}

void Referee::apply(Millis time, Seat actor, const GameEvent& event) {
    if (over_) {
        return;
    }
    time_ = std::max(time_, time);
    const auto tank = tanks_.find(actor);
    const bool in_play = tank != tanks_.end() && time_ >= rules::kCountdown && time_ < end_;
    std::visit(
        [&](const auto& specific) {
            if constexpr (std::is_same_v<decltype(specific), const event::Sample&>) {
                handle(specific);
            } else if (in_play) {
                handle(actor, tank->second, specific);
            }
        },
        event);
}

bool Referee::would_touch(Seat seat, Spot spot) const {
    return effect_of_touch(seat, spot) != TouchEffect::None;
}

bool Referee::may_lure(Seat seat) const {
    const TankState* tank = find(seat);
    return tank != nullptr && tank->alive() &&
           (!tank->lure_dropped || time_ - *tank->lure_dropped >= rules::kLureCooldown);
}

const TankState* Referee::find(Seat seat) const {
    const auto found = tanks_.find(seat);
    return found != tanks_.end() ? &found->second : nullptr;
}

bool Referee::carries_flag(Seat seat) const {
    return std::any_of(flags_.begin(), flags_.end(), [seat](const FlagState& flag) {
        return flag.place == FlagState::Place::Carried && flag.carrier == seat;
    });
}

void Referee::handle(const event::Sample& sample) {
    for (const auto& [seat, spot, tick] : sample.tanks) {
        const auto tank = tanks_.find(seat);
        if (tank != tanks_.end() && tank->second.alive() && arena::contains(spot)) {
            tank->second.spot = spot;
        }
    }
    for (auto& [seat, tank] : tanks_) {
        while (!tank.shots.empty() && time_ - tank.shots.front().time > kHitClaimTime) {
            tank.shots.pop_front();
        }
        if (tank.present && tank.health == 0 && time_ >= tank.respawn) {
            spawn(tank);
        }
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        FlagState& flag = flags_[team];
        if (flag.place == FlagState::Place::Carried) {
            flag.spot = tanks_.at(flag.carrier).spot;
        } else if (flag.place == FlagState::Place::Dropped &&
                   time_ - flag.dropped >= rules::kFlagReturnDelay) {
            send_home(team);
        }
    }
    over_ = time_ >= end_;
}

void Referee::handle(Seat /*seat*/, TankState& tank, const event::Fire& fire) {
    const bool loaded = tank.reloaded - time_ < kShotBurst * rules::kReloadTime;
    const auto slow = [](int32_t speed) { return std::abs(int64_t{speed}) <= rules::kShotSpeed; };
    if (tank.alive() && loaded && fire.shot > tank.last_shot && is_near(tank, fire.from) &&
        slow(fire.velocity.x) && slow(fire.velocity.y) &&
        fire.velocity.within({}, rules::kShotSpeed + 2)) {
        tank.last_shot = fire.shot;
        tank.reloaded = std::max(tank.reloaded, time_) + rules::kReloadTime;
        tank.shots.push_back({fire, time_});
    }
}

void Referee::handle(Seat seat, TankState& tank, const event::Hit& hit) {
    const auto shot = std::find_if(tank.shots.begin(), tank.shots.end(),
                                   [&](const auto& fired) { return fired.fire.shot == hit.shot; });
    const auto found = tanks_.find(hit.victim);
    if (shot == tank.shots.end() || found == tanks_.end()) {
        return;
    }
    TankState& victim = found->second;
    const bool counts =
        victim.alive() && victim.team != tank.team && passes_near(shot->fire, victim.spot);
    tank.shots.erase(shot);
    if (counts && --victim.health == 0) {
        victim.respawn = time_ + rules::kRespawnDelay;
        tank.points += rules::kPointsForKill;
        drop_flag(hit.victim);
        announce(Announcement::Kind::Destroyed, seat, hit.victim);
    }
}

void Referee::handle(Seat seat, TankState& tank, const event::Touch& touch) {
    if (!is_near(tank, touch.at)) {
        return;
    }
    const int other_team = 1 - tank.team;
    switch (effect_of_touch(seat, touch.at)) {
    case TouchEffect::Take:
        flags_[other_team] = {FlagState::Place::Carried, touch.at, seat};
        announce(Announcement::Kind::Took, seat);
        break;
    case TouchEffect::Return:
        send_home(tank.team);
        tank.points += rules::kPointsForReturn;
        announce(Announcement::Kind::Returned, seat);
        break;
    case TouchEffect::Capture:
        send_home(other_team);
        ++score_[tank.team];
        tank.points += rules::kPointsForCapture;
        announce(Announcement::Kind::Captured, seat);
        break;
    case TouchEffect::None:
        break;
    }
}

void Referee::handle(Seat seat, TankState& tank, const event::Lure& lure) {
    if (may_lure(seat) && is_near(tank, lure.at)) {
        tank.lure = lure.at;
        tank.lure_dropped = time_;
    }
}

Referee::TouchEffect Referee::effect_of_touch(Seat seat, Spot spot) const {
    const TankState* tank = find(seat);
    if (tank == nullptr || !tank->alive()) {
        return TouchEffect::None;
    }
    const FlagState& own = flags_[tank->team];
    const FlagState& other = flags_[1 - tank->team];
    if (spot.within(own.spot, rules::kFlagReach)) {
        if (own.place == FlagState::Place::Dropped) {
            return TouchEffect::Return;
        }
        if (own.place == FlagState::Place::Home && carries_flag(seat)) {
            return TouchEffect::Capture;
        }
    }
    const bool takes =
        other.place != FlagState::Place::Carried && spot.within(other.spot, rules::kFlagReach);
    return takes ? TouchEffect::Take : TouchEffect::None;
}

int Referee::free_place(int team) const {
    int place = 0;
    const auto holds_it = [&](const auto& entry) {
        return entry.second.present && entry.second.team == team && entry.second.place == place;
    };
    while (std::any_of(tanks_.begin(), tanks_.end(), holds_it)) {
        ++place;
    }
    return place;
}

void Referee::spawn(TankState& tank) {
    tank.health = rules::kFullHealth;
    tank.spot = arena::spawn_point(tank.place, tank.team);
    ++tank.life;
}

void Referee::drop_flag(Seat seat) {
    if (carries_flag(seat)) {
        const TankState& tank = tanks_.at(seat);
        flags_[1 - tank.team] = {FlagState::Place::Dropped, tank.spot, seat, time_};
    }
}

void Referee::announce(Announcement::Kind kind, Seat actor, Seat victim) {
    if (announcements_.size() == kAnnouncementsKept) {
        announcements_.pop_front();
    }
    announcements_.push_back({kind, time_, actor, victim});
}

}  // namespace throng
