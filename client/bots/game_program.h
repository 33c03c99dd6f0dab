// The team programs that the game's bots can follow, as text.
#pragma once

#include <filesystem>

#include "shared/result.h"

namespace throng {

/// assets/teams/capture-the-flag.team, as it was when this program was built.
std::string built_in_team_program();
/// assets/teams/fixed-roles.team, likewise.
std::string fixed_roles_team_program();

/// Reads and checks a file, and warns of roles that bots do not know.
Result<std::string> load_game_program(const std::filesystem::path& path);

}  // namespace throng
