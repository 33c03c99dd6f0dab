#include "client/bots/bot_pilot.h"

#include <algorithm>

#include "client/bots/pathfinder.h"
#include "client/bots/perception.h"
#include "client/bots/tactics.h"

namespace throng {
namespace {

constexpr Duration kThinkingInterval = 250ms;
constexpr float kShotSpeed = rules::kShotSpeed / 100.0F;
constexpr double kMaxAimError = 0.12;
constexpr double kWidestLane = 24;
/// Under fire it weaves on its way, and strafes within this distance of a place that it holds.
constexpr float kLeastRoomToWeave = 14;

}  // namespace

Controls BotPilot::drive(const MatchView& view) {
    const TankView* self = view.find(view.seat);
    if (self == nullptr || self->health == 0 || view.time < rules::kCountdown) {
        lane_.reset();
        return {.aim = view.team == 0 ? 0 : Vec2{-1, 0}.angle()};
    }
    if (!lane_ || std::chrono::abs(view.time - thought_at_) >= kThinkingInterval) {
        think(perceive(view));
    }
    const Vec2 position = self->tank.position;
    const Vec2 heading = (waypoint_ - position).direction();
    Controls controls{.thrust = heading, .aim = heading.angle(), .lure = drop_lure_};
    const TankView* target = target_ ? view.find(*target_) : nullptr;
    if (target != nullptr && target->health > 0 && in_sight(position, target->tank.position)) {
        const float flight = (target->tank.position - position).length() / kShotSpeed;
        const Vec2 lead = target->tank.position + target->tank.velocity * flight;
        controls.aim = (lead - position).angle() + aim_error_;
        controls.fire = true;
        controls.thrust = dodge(view, position, target->tank.position);
    }
    return controls;
}

Vec2 BotPilot::dodge(const MatchView& view, Vec2 position, Vec2 opponent) const {
    const Vec2 heading = (waypoint_ - position).direction();
    if ((goal_ - position).length() > kLeastRoomToWeave) {
        return (heading + heading.left() * weave_).direction();
    }
    const auto is_goal = [this](const FlagView& flag) {
        return (flag.position - goal_).length() < 1;
    };
    if (std::any_of(view.flags.begin(), view.flags.end(), is_goal)) {
        return heading;
    }
    const Vec2 sideways = (opponent - position).direction().left() * std::copysign(1.0F, weave_);
    return ((goal_ - position) * (1 / kLeastRoomToWeave) + sideways).direction();
}

void BotPilot::think(const MatchView& seen) {
    const TankView& self = *seen.find(seen.seat);
    thought_at_ = seen.time;
    if (!lane_) {
        lane_ = static_cast<float>(random_.uniform(-kWidestLane, kWidestLane));
    }
    const Duty duty = duty_of(seen.briefing.role).value_or(own_choice(seen));
    goal_ = goal_for(duty, seen, self, *lane_);
    waypoint_ = next_waypoint(self.tank.position, goal_, seen.swarms.get());
    target_ = choose_target(seen, self);
    aim_error_ = static_cast<float>(random_.uniform(-kMaxAimError, kMaxAimError));
    if (random_.chance(0.4)) {
        weave_ = static_cast<float>(random_.uniform(-0.8, 0.8));
    }
    // A swarm behind a fleeing carrier slows the pursuers.
    drop_lure_ = seen.lure_ready && self.carries_flag && random_.chance(0.3);
}

}  // namespace throng
