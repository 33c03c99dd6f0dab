#include "client/bots/perception.h"

namespace throng {

bool in_sight(Vec2 eye, Vec2 point) {
    return (point - eye).length() < kSightRange && !arena::blocked(eye, point);
}

MatchView perceive(const MatchView& view) {
    const TankView* self = view.find(view.seat);
    const auto hidden = [self](Vec2 point) {
        return self == nullptr || self->health == 0 || !in_sight(self->tank.position, point);
    };
    MatchView seen = view;
    std::erase_if(seen.tanks, [&](const TankView& other) {
        return other.team != view.team && (other.health == 0 || hidden(other.tank.position));
    });
    std::erase_if(seen.shots, [&](const ShotView& shot) { return hidden(shot.position); });
    std::erase_if(seen.lures, hidden);
    return seen;
}

}  // namespace throng
