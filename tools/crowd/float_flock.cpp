#include "tools/crowd/float_flock.h"

#include <cmath>

namespace throng {
namespace {

using Vec3 = FloatFlock::Vec3;

constexpr float kUnit = 1.0F / (1 << kSightShift);
constexpr float kForceUnit = kUnit / (1 << kForceShift);
constexpr float kLatticeSquared = kLatticeSight * kLatticeSight;

Vec3 operator+(Vec3 a, Vec3 b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

Vec3 operator-(Vec3 a, Vec3 b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

Vec3 operator*(Vec3 a, float factor) {
    return {a.x * factor, a.y * factor, a.z * factor};
}

float dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

Vec3 from_ints(int x, int y, int z) {
    return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)};
}

float scaled(int value, float unit) {
    return static_cast<float>(value) * unit;
}

ScalarRules::Vec to_units(Vec3 position) {
    const Vec3 units = position * (1 / kUnit);
    return {static_cast<int>(units.x), static_cast<int>(units.y), static_cast<int>(units.z)};
}

float intrusion(float position, int size, int margin) {
    return std::max(scaled(margin, kUnit) - position, 0.0F) -
           std::max(position - scaled(size - 1 - margin, kUnit), 0.0F);
}

void rebound(float& position, float& velocity, int size) {
    const float inside = std::clamp(position, 0.0F, scaled(size - 1, kUnit));
    velocity = inside == position ? velocity : -velocity;
    position = inside;
}

}  // namespace

FloatFlock::FloatFlock(const Flock& flock, std::span<const Agent> agents)
    : params_(flock.params()),
      sorted_(agents.size()),
      positions_(agents.size()),
      headings_(agents.size()),
      cells_(agents.size()),
      in_range_(agents.size() + 1),
      grid_(params_) {
    for (const Agent& agent : agents) {
        boids_.push_back({from_ints(agent.x, agent.y, agent.z) * kUnit,
                          from_ints(agent.vx, agent.vy, agent.vz) * kUnit, agent.id});
    }
}

void FloatFlock::step() {
    sort();
    for (size_t place = 0; place < boids_.size(); ++place) {
        const Surroundings seen = perceive(place, find_in_range(place));
        boids_[place] = moved(sorted_[place], force_on(place, seen));
    }
    ++steps_;
}

void FloatFlock::sort() {
    ScalarRules rules = rules_between_steps(params_);
    for (size_t index = 0; index < boids_.size(); ++index) {
        cells_[index] = rules.cell_of(to_units(boids_[index].position));
    }
    grid_.sort(cells_);
    for (size_t place = 0; place < boids_.size(); ++place) {
        const Boid& boid = sorted_[place] = boids_[grid_.order()[place]];
        positions_[place] = boid.position;
        headings_[place] =
            boid.velocity * (1 / std::sqrt(dot(boid.velocity, boid.velocity) + 1e-12F));
    }
}

// Collecting first and without a branch is much faster than testing each candidate in turn, since
// no predictor can guess which are in range.
size_t FloatFlock::find_in_range(size_t place) {
    ScalarRules rules = rules_between_steps(params_);
    const Vec3 own = positions_[place];
    const Vec3* positions = positions_.data();
    int32_t* found = in_range_.data();
    grid_.for_each_candidate(rules, to_units(own), [&](int32_t other) {
        const Vec3 offset = positions[other] - own;
        *found = other;
        found += dot(offset, offset) < 1 ? 1 : 0;
    });
    return found - in_range_.data();
}

FloatFlock::Surroundings FloatFlock::perceive(size_t place, size_t found) const {
    const float view = scaled(params_.view_threshold, 1.0F / (kHeadingLength * kHeadingLength));
    const float contact = scaled(params_.contact_squared, 1 / kLatticeSquared);
    const float personal = scaled(params_.personal_squared, 1 / kLatticeSquared);
    const Vec3 own = positions_[place];
    const Vec3 own_heading = headings_[place];
    Surroundings seen;
    for (const int32_t other : std::span(in_range_).first(found)) {
        const Vec3 offset = positions_[other] - own;
        const float squared = dot(offset, offset);
        const float ahead = dot(offset, own_heading);
        const int visible = static_cast<int>(ahead * std::abs(ahead) >= squared * view) |
                            static_cast<int>(squared < contact);
        const auto share = static_cast<float>(visible);
        const float closeness = personal - squared;
        seen.count += visible;
        seen.offset = seen.offset + offset * share;
        seen.heading = seen.heading + headings_[other] * share;
        seen.crowding = seen.crowding + offset * (0.5F * share * (closeness + std::abs(closeness)));
    }
    return seen;
}

Vec3 FloatFlock::force_on(size_t place, const Surroundings& seen) const {
    const Boid& boid = sorted_[place];
    const float share = 1 / static_cast<float>(std::max(seen.count - 1, 1));
    const Vec3 turn = (seen.heading - headings_[place] * static_cast<float>(seen.count)) * share;
    const Vec3 depth{intrusion(boid.position.x, params_.size_x, params_.margin),
                     intrusion(boid.position.y, params_.size_y, params_.margin),
                     intrusion(boid.position.z, params_.size_z, params_.margin_z)};
    ScalarRules rules = rules_between_steps(params_);
    const ScalarRules::Vec push = rules.random_direction(rules.random_bits(boid.id, steps_));
    const Vec3 wander =
        from_ints(push.x * params_.wander, push.y * params_.wander, push.z * params_.wander_z);
    // A crowding of one is 128^3 / 64 on the lattice, and its weight has 12 fraction bits.
    return (seen.offset * scaled(params_.cohesion, share) + turn * scaled(params_.alignment, 1) -
            seen.crowding * scaled(params_.separation, 8) + depth * scaled(params_.wall, 1) +
            wander * (1.0F / 512)) *
           kForceUnit;
}

FloatFlock::Boid FloatFlock::moved(Boid boid, Vec3 force) const {
    const float most = scaled(params_.max_force, kUnit);
    const Vec3 velocity =
        boid.velocity + force * (most / std::max(std::sqrt(dot(force, force)), most));
    const float speed = std::max(std::sqrt(dot(velocity, velocity)), kUnit);
    const float wanted =
        std::clamp(speed + (scaled(params_.cruise_speed, kUnit) - speed) / 8,
                   scaled(params_.min_speed, kUnit), scaled(params_.max_speed, kUnit));
    boid.velocity = velocity * (wanted / speed);
    boid.position = boid.position + boid.velocity;
    rebound(boid.position.x, boid.velocity.x, params_.size_x);
    rebound(boid.position.y, boid.velocity.y, params_.size_y);
    rebound(boid.position.z, boid.velocity.z, params_.size_z);
    return boid;
}

}  // namespace throng
