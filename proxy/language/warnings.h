// Finds what is allowed in a team program but is probably a mistake.
#pragma once

#include "proxy/team_program.h"

namespace throng {

constexpr size_t kMaxWarnings = 100;

/// Each as "file:line:column: text", in the order of the file.
std::vector<std::string> find_warnings(const TeamProgram& program);

/// Empty unless the attribute is unknown, or holds another kind of value than `value`.
std::string doubt_update(const Beliefs& beliefs, const AttributeName& name, const Value& value);

}  // namespace throng
