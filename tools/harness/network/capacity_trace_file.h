// Reads a CapacityTrace from a text file with one whole number of milliseconds on each line.
#pragma once

#include <filesystem>

#include "shared/result.h"
#include "tools/harness/network/capacity_trace.h"

namespace throng {

constexpr size_t kMaxCapacityTraceBytes = size_t{16} << 20;
constexpr Duration kLongestCapacityTrace = 24h;

/// Skips blank lines, lines that start with "# ", and a title or header above the numbers.
Result<CapacityTrace> parse_capacity_trace(std::string_view text, const std::string& name);
Result<CapacityTrace> load_capacity_trace(const std::filesystem::path& path);

}  // namespace throng
