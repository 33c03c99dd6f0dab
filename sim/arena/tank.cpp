#include "sim/arena/tank.h"

#include <algorithm>
#include <numbers>

#include "sim/arena/stimuli.h"

namespace throng {
namespace {

constexpr auto kTickSeconds = static_cast<float>(in_seconds(kTickLength));
constexpr float kSlowestPace = 0.4F;
/// In multiples of the birds that an even spread would put around a tank.
constexpr float kDensityThatSlows = 1.5F;
constexpr float kDensityThatSlowsMost = 5;

void push_out(Tank& tank, Vec2 away, float depth) {
    tank.position = tank.position + away * depth;
    tank.velocity = tank.velocity - away * std::min(tank.velocity.dot(away), 0.0F);
}

}  // namespace

void Tank::drive(const Controls& controls, float pace) {
    const Vec2 thrust = controls.thrust * (1 / std::max(controls.thrust.length(), 1.0F));
    const Vec2 change = thrust * (kMaxSpeed * pace) - velocity;
    const float most = kAcceleration * kTickSeconds;
    velocity = velocity + change * (most / std::max(change.length(), most));
    position = position + velocity * kTickSeconds;
    aim = controls.aim;
}

void Tank::give_way(Vec2 other, bool yields_left) {
    const Vec2 apart = position - other;
    if (const float depth = 2 * kRadius - apart.length(); depth > 0) {
        push_out(*this, apart.direction({yields_left ? -1.0F : 1.0F, 0}), depth / 2);
    }
}

void Tank::stay_in_arena() {
    for (const arena::Pillar& pillar : arena::kPillars) {
        const Vec2 apart = position - pillar.centre.metres();
        const float depth = static_cast<float>(pillar.radius) / 100 + kRadius - apart.length();
        if (depth > 0) {
            push_out(*this, apart.direction(), depth);
        }
    }
    const Vec2 far = arena::kSize.metres();
    const Vec2 back{std::clamp(position.x, kRadius, far.x - kRadius) - position.x,
                    std::clamp(position.y, kRadius, far.y - kRadius) - position.y};
    if (back.length() > 0) {
        push_out(*this, back.direction(), back.length());
    }
}

float pace_in_swarm(uint32_t contacts, int agents) {
    const Vec2 size = arena::kSize.metres();
    const float disc = std::numbers::pi_v<float> * kSwarmContactMetres * kSwarmContactMetres;
    // A handful of birds is no swarm, however empty the sky.
    const float even = std::max(static_cast<float>(agents) * disc / (size.x * size.y), 4.0F);
    const float excess = (static_cast<float>(contacts) / even - kDensityThatSlows) /
                         (kDensityThatSlowsMost - kDensityThatSlows);
    return 1 - (1 - kSlowestPace) * std::clamp(excess, 0.0F, 1.0F);
}

}  // namespace throng
