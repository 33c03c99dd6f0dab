// The playing field of capture the flag. What all peers must agree on is in whole centimetres;
// what each works out for its own tank and its own screen is in floating-point metres.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "sim/crowd/flock_scene.h"

namespace throng {

struct Vec2 {
    float x = 0;
    float y = 0;

    static Vec2 from_angle(float radians) { return {std::cos(radians), std::sin(radians)}; }

    Vec2 operator+(Vec2 other) const { return {x + other.x, y + other.y}; }
    Vec2 operator-(Vec2 other) const { return {x - other.x, y - other.y}; }
    Vec2 operator*(float factor) const { return {x * factor, y * factor}; }
    float dot(Vec2 other) const { return x * other.x + y * other.y; }
    float length() const { return std::sqrt(dot(*this)); }
    float angle() const { return std::atan2(y, x); }
    Vec2 left() const { return {-y, x}; }

    /// Of length one, or `fallback` for a vector too short to have a direction.
    Vec2 direction(Vec2 fallback = {1, 0}) const {
        const float size = length();
        return size > 1e-4F ? *this * (1 / size) : fallback;
    }
};

/// How far `point` is from the segment between `from` and `to`.
float distance_to_segment(Vec2 point, Vec2 from, Vec2 to);

/// A position, or a velocity per second, in centimetres.
struct Spot {
    int32_t x = 0;
    int32_t y = 0;

    static Spot of(Vec2 metres) {
        return {static_cast<int32_t>(std::lround(metres.x * 100)),
                static_cast<int32_t>(std::lround(metres.y * 100))};
    }
    Vec2 metres() const { return {static_cast<float>(x) / 100, static_cast<float>(y) / 100}; }

    /// Both must lie within a few kilometres of the arena.
    bool within(Spot other, int64_t distance) const {
        const int64_t dx = int64_t{x} - other.x;
        const int64_t dy = int64_t{y} - other.y;
        return dx * dx + dy * dy <= distance * distance;
    }

    friend bool operator==(const Spot&, const Spot&) = default;
};

namespace arena {

struct Pillar {
    Spot centre;
    int32_t radius;
};

constexpr int kTeams = 2;
constexpr Spot kSize{20000, 13000};
constexpr std::array<Spot, kTeams> kBases{{{2500, 6500}, {17500, 6500}}};

/// The same for both teams, turned by half a circle.
constexpr std::array<Pillar, 13> kPillars{{
    {{10000, 6500}, 600},
    {{5200, 4700}, 300},
    {{14800, 8300}, 300},
    {{5600, 8600}, 350},
    {{14400, 4400}, 350},
    {{8000, 2600}, 400},
    {{12000, 10400}, 400},
    {{7800, 10700}, 300},
    {{12200, 2300}, 300},
    {{3000, 11000}, 250},
    {{17000, 2000}, 250},
    {{2800, 1900}, 250},
    {{17200, 11100}, 250},
}};

constexpr bool contains(Spot spot) {
    return spot.x >= 0 && spot.x <= kSize.x && spot.y >= 0 && spot.y <= kSize.y;
}

/// Behind the team's base, and different for each of 16 places.
Spot spawn_point(int place, int team);

/// Whether a pillar comes within `clearance` metres of the segment.
bool blocked(Vec2 from, Vec2 to, float clearance = 0);

constexpr int kCrowdStepsPerSecond = 20;

/// The wildlife. Fewer birds see farther, so that they form flocks at any population.
FlockScene flock(int agents, uint64_t seed);

}  // namespace arena
}  // namespace throng
