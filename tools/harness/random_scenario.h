// Scenarios drawn from a seed: a stormy first part, then a calm in which the match must converge.
#pragma once

#include "shared/random.h"
#include "tools/harness/scenario.h"

namespace throng {

/// Long enough for a player who was thrown out to notice, join again and catch up.
constexpr Duration kCalmPhase = 20s;

/// Draws the number of players, unless it is given, each one's network, and the match's length.
Scenario draw_hosts(Random& random, std::optional<int> players);

/// Adds faults that are all over, apart from those that last for ever, when the calm begins. The
/// last player who could keep the match going never crashes or quits.
Result<void> draw_faults(Random& random, Scenario& scenario);

}  // namespace throng
