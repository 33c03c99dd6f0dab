// Who gets from limbo into the action space, and who is sent back.
#pragma once

#include "server/groups/membership.h"

namespace throng {

constexpr Duration kLimboTimeout = 15s;

/// For a match that has not started: starts it once everyone is linked to everyone.
void watch_forming_group(Membership& members, size_t least_players, TimePoint now);

void watch_late_joiners(Membership& members, TimePoint now);

}  // namespace throng
