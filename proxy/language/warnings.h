// Finds what is allowed in a team program but is probably a mistake.
#pragma once

#include "proxy/team_program.h"

namespace throng {

constexpr size_t kMaxWarnings = 100;

/// Each as "file:line:column: text", in the order of the file.
std::vector<std::string> find_warnings(const TeamProgram& program);

/// Empty if the attribute exists; otherwise what is unknown, and what may have been meant.
std::string describe_unknown(const Beliefs& beliefs, const AttributeName& name);

}  // namespace throng
