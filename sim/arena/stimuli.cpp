#include "sim/arena/stimuli.h"

namespace throng {
namespace {

FixedVec3 above(Spot spot, Fixed height) {
    return {Fixed::ratio(spot.x, 100), Fixed::ratio(spot.y, 100), height};
}

}  // namespace

// The calm core keeps the swarm from collapsing into a point, where it would be costly.
Stimulus lure_at(Spot spot) {
    return {.position = above(spot, 3), .radius = 30, .pull = 22, .core = 8};
}

// In order of importance, since a crowd takes only the first kMaxStimuli.
ArenaStimuli stimuli_of(const Referee& referee) {
    ArenaStimuli all;
    for (const auto& [seat, tank] : referee.tanks()) {
        if (tank.alive()) {
            all.seats.push_back(seat);
            all.stimuli.push_back({.position = above(tank.spot, 2),
                                   .radius = 11,
                                   .pull = -45,
                                   .contact = kSwarmContactMetres});
        }
    }
    for (const auto& [seat, tank] : referee.tanks()) {
        if (tank.lure_active(referee.time())) {
            all.stimuli.push_back(lure_at(tank.lure));
        }
    }
    for (const arena::Pillar& pillar : arena::kPillars) {
        all.stimuli.push_back({.position = above(pillar.centre, 3),
                               .radius = Fixed::ratio(pillar.radius + 400, 100),
                               .pull = -70});
    }
    for (const auto& [seat, tank] : referee.tanks()) {
        for (const TankState::Shot& shot : tank.shots) {
            const int64_t flown = (referee.time() - shot.time).count();
            if (flown <= rules::kShotLifetime.count() && all.stimuli.size() < kMaxStimuli) {
                const Spot spot{
                    static_cast<int32_t>(shot.fire.from.x + shot.fire.velocity.x * flown / 1000),
                    static_cast<int32_t>(shot.fire.from.y + shot.fire.velocity.y * flown / 1000)};
                all.stimuli.push_back({.position = above(spot, 2), .radius = 7, .pull = -70});
            }
        }
    }
    return all;
}

}  // namespace throng
