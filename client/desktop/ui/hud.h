// The text and symbols over a match: score, clock, names, map, events, and what to do next.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

/// For a player, and with less for an onlooker.
void draw_hud(const Desk& desk, const MatchView& match);

}  // namespace throng::ui
