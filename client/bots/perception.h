// What a bot may know: what a player's screen and map would show from its seat.
#pragma once

#include "client/match/view.h"

namespace throng {

/// In metres. It is about what the desktop's camera shows.
constexpr float kSightRange = 55;

/// Within range, and not behind a pillar.
bool in_sight(Vec2 eye, Vec2 point);

/// `view` without the opponents, shots and lures that are out of sight. Teammates and flags are on
/// the map, and stay. Swarms stay too, and whoever reads them must keep to kSightRange.
MatchView perceive(const MatchView& view);

}  // namespace throng
