// Where a bot goes and whom it shoots, for each role that it knows how to play.
#pragma once

#include "client/match/view.h"

namespace throng {

enum class Duty { Raid, Guard, Recover, Carry };

/// The role's duty, whatever its letter case. Empty for a role that the game does not know.
std::optional<Duty> duty_of(const std::string& role);
/// The roles that it knows.
std::vector<std::string> known_roles();

/// What a bot without a role chooses for itself.
Duty own_choice(const MatchView& seen);

/// `lane` is how far beside the centre line it likes to cross the arena, in metres.
Vec2 goal_for(Duty duty, const MatchView& seen, const TankView& self, float lane);

std::optional<Seat> choose_target(const MatchView& seen, const TankView& self);

}  // namespace throng
