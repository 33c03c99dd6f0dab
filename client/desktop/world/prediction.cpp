#include "client/desktop/world/prediction.h"

namespace throng {

MatchView look_ahead(MatchView view, float seconds, const Controls* own) {
    constexpr auto kTick = static_cast<float>(in_seconds(kTickLength));
    const bool in_play = view.time >= rules::kCountdown && view.time < view.end;
    for (TankView& shown : view.tanks) {
        Tank& tank = shown.tank;
        float left = seconds;
        if (own != nullptr && shown.seat == view.seat && shown.health > 0) {
            // The view is from before its tick's move.
            for (left += kTick; in_play && left >= kTick; left -= kTick) {
                tank.drive(*own, view.pace);
            }
            tank.aim = own->aim;
        }
        tank.position = tank.position + tank.velocity * left;
        if (shown.carries_flag) {
            view.flags[1 - shown.team].position = tank.position;
        }
    }
    for (ShotView& shot : view.shots) {
        shot.position = shot.position + shot.velocity * seconds;
    }
    return view;
}

}  // namespace throng
