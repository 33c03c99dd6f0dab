#include "client/bots/bot_pilot.h"

#include <algorithm>

namespace throng {
namespace {

constexpr Duration kThinkingInterval = 250ms;
constexpr float kFiringRange = 36;
constexpr float kShotSpeed = rules::kShotSpeed / 100.0F;
constexpr double kMaxAimError = 0.12;
constexpr double kWidestLane = 48;
/// It keeps to its lane until this close to its goal.
constexpr float kFinalApproach = 45;
constexpr float kLookAhead = 14;

float distance(const TankView& tank, Vec2 point) {
    return (tank.tank.position - point).length();
}

bool can_shoot(const TankView& self, const TankView& other) {
    return other.team != self.team && other.health > 0 &&
           distance(other, self.tank.position) < kFiringRange &&
           !arena::blocked(self.tank.position, other.tank.position);
}

/// Flag carriers first, then the nearest.
std::optional<Seat> choose_target(const MatchView& view, const TankView& self) {
    std::optional<std::pair<float, Seat>> best;
    for (const TankView& other : view.tanks) {
        const std::pair rated(
            distance(other, self.tank.position) - (other.carries_flag ? 100.0F : 0), other.seat);
        if (can_shoot(self, other) && (!best || rated < *best)) {
            best = rated;
        }
    }
    return best ? std::optional(best->second) : std::nullopt;
}

/// Whether no living teammate without the other flag is nearer to `point`.
bool is_nearest_free(const MatchView& view, const TankView& self, Vec2 point) {
    return std::none_of(view.tanks.begin(), view.tanks.end(), [&](const TankView& mate) {
        return mate.seat != self.seat && mate.team == self.team && mate.health > 0 &&
               !mate.carries_flag &&
               (self.carries_flag || distance(mate, point) < distance(self, point));
    });
}

Vec2 around_pillars(Vec2 from, Vec2 goal) {
    const Vec2 straight = (goal - from).direction();
    const Vec2 probe = from + straight * std::min(kLookAhead, (goal - from).length());
    for (const arena::Pillar& pillar : arena::kPillars) {
        const Vec2 centre = pillar.centre.metres();
        const float clearance = static_cast<float>(pillar.radius) / 100 + 1.5F * Tank::kRadius;
        if ((centre - from).dot(straight) > 0 &&
            distance_to_segment(centre, from, probe) < clearance) {
            const Vec2 side = (centre - from).direction().left();
            const float turn = side.dot(straight) >= 0 ? 1 : -1;
            return (centre + side * (turn * (clearance + 1)) - from).direction();
        }
    }
    return straight;
}

}  // namespace

Controls BotPilot::drive(const MatchView& view) {
    const TankView* self = view.find(view.seat);
    if (self == nullptr || self->health == 0 || view.time < rules::kCountdown) {
        lane_ = static_cast<float>(random_.uniform(-kWidestLane, kWidestLane));
        return {.aim = view.team == 0 ? 0 : Vec2{-1, 0}.angle()};
    }
    if (std::chrono::abs(view.time - thought_at_) >= kThinkingInterval) {
        think(view, *self);
    }
    const Vec2 position = self->tank.position;
    const Vec2 heading = around_pillars(position, goal_);
    Controls controls{.thrust = heading, .aim = heading.angle(), .lure = drop_lure_};
    if (const TankView* target = target_ ? view.find(*target_) : nullptr) {
        const float flight = distance(*target, position) / kShotSpeed;
        const Vec2 lead = target->tank.position + target->tank.velocity * flight;
        controls.aim = (lead - position).angle() + aim_error_;
        controls.fire = true;
        if ((goal_ - position).length() > kLookAhead) {
            controls.thrust = (heading + heading.left() * weave_).direction();
        }
    }
    return controls;
}

void BotPilot::think(const MatchView& view, const TankView& self) {
    thought_at_ = view.time;
    target_ = choose_target(view, self);
    goal_ = choose_goal(view, self);
    aim_error_ = static_cast<float>(random_.uniform(-kMaxAimError, kMaxAimError));
    if (random_.chance(0.4)) {
        weave_ = static_cast<float>(random_.uniform(-0.8, 0.8));
    }
    // A swarm behind a fleeing carrier slows the pursuers.
    drop_lure_ = view.lure_ready && self.carries_flag && random_.chance(0.3);
}

Vec2 BotPilot::choose_goal(const MatchView& view, const TankView& self) const {
    const FlagView& ours = view.flags[view.team];
    const FlagView& theirs = view.flags[1 - view.team];
    if (ours.place != FlagState::Place::Home &&
        (is_nearest_free(view, self, ours.position) ||
         (!self.carries_flag && theirs.place == FlagState::Place::Carried))) {
        return ours.position;
    }
    const Vec2 base = arena::kBases[view.team].metres();
    const Vec2 goal = self.carries_flag ? base : theirs.position;
    if (!self.carries_flag && theirs.place == FlagState::Place::Carried) {
        return goal + (goal - base).direction() * 10;  // Covers the carrier's back.
    }
    const float ahead = goal.x - self.tank.position.x;
    if (std::abs(ahead) < kFinalApproach || theirs.place == FlagState::Place::Dropped) {
        return goal;
    }
    return {self.tank.position.x + std::copysign(kFinalApproach, ahead), base.y + lane_};
}

}  // namespace throng
