#include "client/desktop/world/effect_cues.h"

#include <algorithm>

namespace throng {

std::vector<EffectCue> cues_between(const MatchView& before, const MatchView& after) {
    std::vector<EffectCue> found;
    if (after.time <= before.time || after.time - before.time > 1s) {
        return found;
    }
    const auto add_missing = [&](const MatchView& from, const MatchView& other, Sound sound) {
        for (const ShotView& shot : from.shots) {
            if (std::none_of(other.shots.begin(), other.shots.end(),
                             [&](const ShotView& same) { return same.id == shot.id; })) {
                found.push_back({sound, shot.position});
            }
        }
    };
    add_missing(after, before, Sound::Shot);
    add_missing(before, after, Sound::Ricochet);
    for (const TankView& tank : after.tanks) {
        if (const TankView* earlier = before.find(tank.seat);
            earlier != nullptr && tank.health < earlier->health) {
            found.push_back(
                {tank.health == 0 ? Sound::Explosion : Sound::Hit, earlier->tank.position});
        }
    }
    for (const Vec2 lure : after.lures) {
        if (std::none_of(before.lures.begin(), before.lures.end(),
                         [&](Vec2 old) { return Spot::of(old) == Spot::of(lure); })) {
            found.push_back({Sound::Lure, lure});
        }
    }
    for (int team = 0; team < arena::kTeams; ++team) {
        if (after.score[team] > before.score[team]) {
            found.push_back({team == after.team ? Sound::Cheer : Sound::Groan});
        } else if (after.flags[1 - team].place != before.flags[1 - team].place) {
            found.push_back({Sound::Flag});
        }
    }
    for (const Duration moment : {Duration(rules::kCountdown), after.end}) {
        if (before.time < moment && after.time >= moment) {
            found.push_back({Sound::Horn});
        }
    }
    return found;
}

}  // namespace throng
