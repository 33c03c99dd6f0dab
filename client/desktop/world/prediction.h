// A frame is drawn a little after the tick that it shows, and with input that no tick has had yet.
#pragma once

#include "client/match/view.h"

namespace throng {

/// Moves everything `seconds` on. With `own` controls, our tank obeys those at once, so that the
/// player's input shows in the very next frame.
MatchView look_ahead(MatchView view, float seconds, const Controls* own);

}  // namespace throng
