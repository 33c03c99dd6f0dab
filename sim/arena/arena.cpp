#include "sim/arena/arena.h"

#include <algorithm>

namespace throng {

float distance_to_segment(Vec2 point, Vec2 from, Vec2 to) {
    const Vec2 along = to - from;
    const float share = (point - from).dot(along) / std::max(along.dot(along), 1e-6F);
    return (point - (from + along * std::clamp(share, 0.0F, 1.0F))).length();
}

namespace arena {

Spot spawn_point(int place, int team) {
    const int behind = place / 8 % 2 == 0 ? 1200 : 700;
    const int sideways = (place % 8 / 2 * 2 + 1) * 300 * (place % 2 == 0 ? 1 : -1);
    const int outwards = team == 0 ? -1 : 1;
    return {kBases[team].x + outwards * behind, kBases[team].y + outwards * sideways};
}

bool blocked(Vec2 from, Vec2 to, float clearance) {
    return std::any_of(kPillars.begin(), kPillars.end(), [&](const Pillar& pillar) {
        return distance_to_segment(pillar.centre.metres(), from, to) <
               static_cast<float>(pillar.radius) / 100 + clearance;
    });
}

FlockScene flock(int agents, uint64_t seed) {
    constexpr int64_t kHeight = 600;
    // In cubic centimetres: a ball of this radius cubed holds about ten birds when they are spread.
    const int64_t cube = int64_t{kSize.x} * kSize.y * kHeight * 12 / 5 / std::max(agents, 1);
    const Fixed sight = Fixed::ratio(std::clamp<int64_t>(integer_root(cube, 3), 60, 1200), 100);
    // Small birds that see little must also fly slower, or they would outrun their sight.
    const Fixed pace = std::min(sight * Fixed::ratio(1, 2), Fixed(1));
    return {
        .agents = agents,
        .seed = seed,
        .steps_per_second = kCrowdStepsPerSecond,
        .size = {Fixed::ratio(kSize.x, 100), Fixed::ratio(kSize.y, 100),
                 Fixed::ratio(kHeight, 100)},
        .sight = sight,
        .personal_space = sight * Fixed::ratio(13, 20),
        .contact_range = sight / 5,
        .min_speed = pace * 3,
        .cruise_speed = pace * 5,
        .max_speed = pace * Fixed::ratio(77, 10),
        .separation = pace * 8,
        .alignment = pace * 16,
        .cohesion = pace * 12,
        .wall_avoidance = pace * 30,
        .wander = pace * 5,
        .max_acceleration = pace * 40,
    };
}

}  // namespace arena
}  // namespace throng
