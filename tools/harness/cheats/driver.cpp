#include "tools/harness/cheats/driver.h"

#include <numbers>
#include <numeric>

namespace throng {
namespace {

constexpr auto kTickSeconds = static_cast<float>(in_seconds(kTickLength));
constexpr double kKicksPerSecond = 0.2;
constexpr float kImpossibleTurn = 12;

}  // namespace

void Driver::start(CheatKind kind, double strength) {
    kind_ = kind;
    strength_ = static_cast<float>(strength);
    scales_steps_ = random_.chance(0.5);
}

void Driver::move(Tank& tank, const Controls& controls, const MatchView& view) {
    using enum CheatKind;
    const Tick tick = view.time / kTickLength;
    ticks_slowed_ += view.pace < 1 ? 1 : 0;
    if (habits_.knocked_back && random_.chance(kKicksPerSecond * kTickSeconds)) {
        const auto angle = static_cast<float>(random_.uniform(0, 2 * std::numbers::pi));
        const auto kick = static_cast<float>(random_.uniform(0.3, 1)) * Tank::kMaxSpeed;
        tank.velocity = tank.velocity * 0.5F + Vec2::from_angle(angle) * kick;
    }
    if (kind_ == Bursts) {
        alternate(tick, 2s, 4s);
    }
    double effect = 0;
    if (kind_ == Speed || (kind_ == Bursts && active_)) {
        effect = speed(tank, controls, view.pace);
    } else if (kind_ == FastClock) {
        effect = run_fast_clock(tank, controls, view.pace);
    } else if (kind_ == Turns) {
        effect = turn(tank, controls, view.pace);
    } else {
        tank.drive(controls, view.pace);
        effect = kind_ == Teleport && alternate(tick, 7s, 7s) ? teleport(tank) : 0;
    }
    if (effect > 0) {
        effects_.resize(tick + 1);
        effects_[tick] = static_cast<float>(effect);
    }
}

bool Driver::sends_movement(Tick tick) {
    if (kind_ == CheatKind::LagSwitch && alternate(tick, from_seconds(strength_), 3s) && !active_) {
        effects_.resize(tick + 1);
        effects_[tick] = 1;
    }
    const float rate = kind_ == CheatKind::FastClock ? strength_ : 1;
    const auto interval = static_cast<float>(habits_.ticks_per_update);
    ticks_unsent_ += rate * static_cast<float>(tick - std::exchange(last_asked_, tick));
    if (ticks_unsent_ < interval) {
        return false;
    }
    ticks_unsent_ = kind_ == CheatKind::FastClock ? std::fmod(ticks_unsent_, interval) : 0;
    return true;
}

double Driver::effect_between(Tick first, Tick last) const {
    const auto at = [this](Tick tick) {
        return effects_.begin() + std::min(tick + 1, std::ssize(effects_));
    };
    return std::accumulate(at(first), at(std::max(first, last)), 0.0);
}

bool Driver::alternate(Tick tick, Duration on, Duration off) {
    if (tick < next_switch_) {
        return false;
    }
    active_ = !active_;
    const Duration usual = active_ ? on : off;
    next_switch_ = tick + ticks_in(random_.between(usual * 3 / 5, usual * 7 / 5));
    return true;
}

double Driver::speed(Tank& tank, const Controls& controls, float pace) const {
    const Vec2 before = tank.position;
    tank.drive(controls, scales_steps_ ? pace : pace * strength_);
    if (scales_steps_) {
        tank.position = before + (tank.position - before) * strength_;
    }
    return effect_of_speed((tank.position - before).length() / kTickSeconds);
}

double Driver::run_fast_clock(Tank& tank, const Controls& controls, float pace) {
    steps_owed_ += strength_;
    while (steps_owed_ >= 1) {
        tank.drive(controls, pace);
        steps_owed_ -= 1;
    }
    return effect_of_speed(tank.velocity.length() * strength_);
}

double Driver::teleport(Tank& tank) {
    const Vec2 way = tank.velocity.direction() * strength_;
    const Vec2 inward = (arena::kSize.metres() * 0.5F - tank.position).direction() * strength_;
    tank.position = tank.position + (arena::contains(Spot::of(tank.position + way)) ? way : inward);
    return 1;
}

double Driver::turn(Tank& tank, const Controls& controls, float pace) const {
    const Vec2 position = tank.position;
    const Vec2 before = tank.velocity;
    for (int step = 0; step < static_cast<int>(strength_); ++step) {
        tank.drive(controls, pace);
    }
    tank.position = position + tank.velocity * kTickSeconds;
    const float beyond = (tank.velocity - before).length() - Tank::kAcceleration * kTickSeconds;
    return beyond / kImpossibleTurn;
}

// A cheat does nothing that could be seen while its tank stands, turns or is held by a swarm.
double Driver::effect_of_speed(float speed) const {
    return speed >= Tank::kMaxSpeed * (1 + 0.9F * (strength_ - 1)) ? kTickSeconds : 0;
}

}  // namespace throng
