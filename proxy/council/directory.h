// Where the members of a team are, from its teamComposition belief.
#pragma once

#include "proxy/team_program.h"
#include "shared/result.h"

namespace throng {

struct Directory {
    struct Entry {
        std::string name;
        std::string host_and_port;
    };

    std::vector<Entry> members;
    std::string myself;  ///< Empty unless the program says.
};

/// Takes `myself`, and each member's `NAME_host` and `NAME_port`, out of the program. What is left
/// must be the same for all members.
Result<Directory> extract_directory(TeamProgram& program);

/// Equal for programs that differ only in layout, comments and the order of beliefs and roles.
uint64_t fingerprint_of(const TeamProgram& program);

}  // namespace throng
