// From text to a TeamProgram. An error gives file, line, column and what to do.
#pragma once

#include <filesystem>

#include "proxy/team_program.h"
#include "shared/result.h"

namespace throng {

constexpr size_t kMaxProgramBytes = 1 << 20;
constexpr int kMaxParentheses = 64;
constexpr size_t kMaxPlans = 256;
constexpr size_t kMaxNeedsOfPlan = 64;
constexpr size_t kMaxRolesInPlans = 128;
constexpr int kMaxPriority = 1000000;

Result<TeamProgram> parse_team_program(std::string_view text, const std::string& file_name);
Result<TeamProgram> load_team_program(const std::filesystem::path& path);

/// Reads "belief.attribute=value". `source` stands in errors in place of a file's name.
Result<BeliefUpdate> parse_update(std::string_view text, const std::string& source);

}  // namespace throng
