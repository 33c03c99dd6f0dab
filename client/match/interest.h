// Whom our movement matters to most, for when the upload does not reach to all at the full rate.
#pragma once

#include <set>

#include "client/match/lineup.h"
#include "client/match/view.h"

namespace throng {

/// The hosts of tanks that have one of `self`'s among their nearest.
std::set<PeerId> interested_peers(const MatchView& view, const Lineup& lineup, PeerId self);

}  // namespace throng
