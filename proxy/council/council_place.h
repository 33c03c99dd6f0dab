// From a team program and one member's name to what that member's Council needs.
#pragma once

#include "proxy/council/council.h"
#include "shared/files.h"

namespace throng {

struct CouncilPlace {
    std::string name;  ///< Empty: the program's `myself`.
    std::string key_file = (config_folder() / "team.key").string();
    std::string bind;  ///< Empty: the member's host and port.
};

/// Looks the members' hosts up, and makes the key file if it is missing.
Result<CouncilSetup> prepare_council(TeamProgram program, const CouncilPlace& place,
                                     Runtime& runtime);

}  // namespace throng
