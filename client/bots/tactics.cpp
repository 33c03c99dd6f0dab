#include "client/bots/tactics.h"

#include <algorithm>

#include "proxy/beliefs.h"

namespace throng {
namespace {

constexpr std::array kRoleNames{"Raid", "Guard", "Recover", "Carry"};

// Lengths are in metres. `throng-sim team matches` shows what a change to one of them does.
constexpr float kFiringRange = 36;
/// A raider keeps to its lane until this close to its goal.
constexpr float kFinalApproach = 45;
/// Raiders who know of each other come from both sides, so that one defender meets only one.
constexpr float kPincerLane = 22;
/// A guard waits this far out, where raiders must pass it and cannot outrun its shots.
constexpr float kGuardPost = 45;
constexpr float kGuardedRange = 110;
/// Shots at a tank that comes on reach farther than shots at one that falls back.
constexpr float kFallBackRange = 18;
constexpr float kThreatRange = 55;
/// A dropped flag nearer than this is worth a detour.
constexpr float kGrabRange = 60;

using FlagPlace = FlagState::Place;

Vec2 base_of(int team) {
    return arena::kBases[team].metres();
}

/// The point that many metres from a team's base towards the other's.
Vec2 ahead_of_base(int team, float metres) {
    return base_of(team) + (base_of(1 - team) - base_of(team)).direction() * metres;
}

Vec2 towards(Vec2 from, Vec2 to, float metres) {
    return from + (to - from).direction() * metres;
}

float distance(const TankView& tank, Vec2 point) {
    return (tank.tank.position - point).length();
}

/// Among the opponents that we see and those that teammates have told us of.
std::optional<Vec2> nearest_opponent(const MatchView& seen, Vec2 point, float range) {
    std::optional<Vec2> nearest;
    const auto consider = [&](Vec2 opponent) {
        if ((opponent - point).length() < range) {
            range = (opponent - point).length();
            nearest = opponent;
        }
    };
    for (const TankView& other : seen.tanks) {
        if (other.team != seen.team) {
            consider(other.tank.position);
        }
    }
    std::for_each(seen.briefing.sightings.begin(), seen.briefing.sightings.end(), consider);
    return nearest;
}

Vec2 raid(const MatchView& seen, const TankView& self, float lane) {
    const FlagView& theirs = seen.flags[1 - seen.team];
    const float ahead = theirs.position.x - self.tank.position.x;
    if (std::abs(ahead) < kFinalApproach || theirs.place == FlagPlace::Dropped) {
        return theirs.position;
    }
    if (!seen.briefing.partners.empty()) {
        lane = self.seat < seen.briefing.partners.front() ? kPincerLane : -kPincerLane;
    }
    return {self.tank.position.x + std::copysign(kFinalApproach, ahead),
            base_of(seen.team).y + lane};
}

/// Leads the carrier home, and takes the shots that are meant for it.
Vec2 escort(const MatchView& seen) {
    const Vec2 carrier = seen.flags[1 - seen.team].position;
    const auto threat = nearest_opponent(seen, carrier, kThreatRange);
    return threat ? towards(carrier, *threat, 8) : towards(carrier, base_of(seen.team), 20);
}

/// Keeps between the base and the nearest raider.
Vec2 guard(const MatchView& seen) {
    const Vec2 base = base_of(seen.team);
    const auto raider = nearest_opponent(seen, base, kGuardedRange);
    return raider ? towards(*raider, base, std::min(kFallBackRange, (base - *raider).length() + 5))
                  : ahead_of_base(seen.team, kGuardPost);
}

/// Cuts the thief off on its way home.
Vec2 recover(const MatchView& seen, const TankView& self) {
    const FlagView& ours = seen.flags[seen.team];
    const FlagView& theirs = seen.flags[1 - seen.team];
    const float range = distance(self, ours.position);
    if (theirs.place == FlagPlace::Dropped &&
        distance(self, theirs.position) < std::min(kGrabRange, range)) {
        return theirs.position;
    }
    const Vec2 lair = base_of(1 - seen.team);
    const float lead = ours.place == FlagPlace::Carried ? range / 3 : 0;
    return towards(ours.position, lair, std::min(lead, (lair - ours.position).length()));
}

/// Goes home, swerving round whoever is in the way. It waits for its own flag behind the base,
/// where its teammates respawn.
Vec2 carry(const MatchView& seen, const TankView& self) {
    const auto is_teammate = [&](const TankView& other) {
        return other.team == self.team && other.seat != self.seat;
    };
    const FlagView& ours = seen.flags[seen.team];
    if (ours.place != FlagPlace::Home &&
        std::none_of(seen.tanks.begin(), seen.tanks.end(), is_teammate)) {
        return recover(seen, self);
    }
    const Vec2 position = self.tank.position;
    const Vec2 home = ahead_of_base(seen.team, ours.place == FlagPlace::Carried ? -15 : 0);
    const Vec2 way = (home - position).direction();
    const auto threat = nearest_opponent(seen, position, kThreatRange + 5);
    if (!threat || (*threat - position).dot(way) <= 0 || distance(self, home) < 30) {
        return home;
    }
    const float side = (*threat - position).dot(way.left()) > 0 ? -1 : 1;
    return position + way * 12 + way.left() * (20 * side);
}

}  // namespace

std::optional<Duty> duty_of(const std::string& role) {
    for (size_t duty = 0; duty < kRoleNames.size(); ++duty) {
        if (same_name(role, kRoleNames[duty])) {
            return static_cast<Duty>(duty);
        }
    }
    return std::nullopt;
}

std::vector<std::string> known_roles() {
    return {kRoleNames.begin(), kRoleNames.end()};
}

Duty own_choice(const MatchView& seen) {
    return seen.flags[seen.team].place != FlagPlace::Home ? Duty::Recover : Duty::Raid;
}

// A role comes a moment after the event that calls for it, and a fixed one never changes. So each
// duty has an answer to every state of the flags.
Vec2 goal_for(Duty duty, const MatchView& seen, const TankView& self, float lane) {
    const FlagView& theirs = seen.flags[1 - seen.team];
    const bool defends = duty == Duty::Guard || duty == Duty::Recover;
    if (self.carries_flag) {
        return carry(seen, self);
    }
    if (defends && seen.flags[seen.team].place != FlagPlace::Home) {
        return recover(seen, self);
    }
    if (theirs.place == FlagPlace::Carried) {
        return escort(seen);
    }
    return duty == Duty::Guard ? guard(seen) : raid(seen, self, lane);
}

// Flag carriers first. Then the near and the healthy, since a destroyed tank comes back whole.
std::optional<Seat> choose_target(const MatchView& seen, const TankView& self) {
    std::optional<std::pair<float, Seat>> best;
    for (const TankView& other : seen.tanks) {
        const float range = distance(other, self.tank.position);
        const std::pair rated(range - (other.carries_flag ? 100.0F : 0) - 8.0F * other.health,
                              other.seat);
        if (other.team != self.team && range < kFiringRange && (!best || rated < *best)) {
            best = rated;
        }
    }
    return best ? std::optional(best->second) : std::nullopt;
}

}  // namespace throng
