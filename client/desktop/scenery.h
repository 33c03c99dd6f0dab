// What the arena, the tanks, the flags and the shots look like, as a list of simple solids.
#pragma once

#include "client/desktop/render/solids.h"
#include "client/match/view.h"

namespace throng {

constexpr float kTurretHeight = 1.5F;

glm::vec3 team_colour(int team);

/// The arena, and the match in it if there is one. `ahead` is how many seconds the frame is later
/// than the view; what moves is drawn that much further on.
Solids build_scenery(const MatchView* match, float ahead, float seconds);

}  // namespace throng
