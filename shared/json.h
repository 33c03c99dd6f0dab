// JSON for the programs' standard output. The library is large, so only commands include this.
#pragma once

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace throng {

using Json = nlohmann::ordered_json;

/// One line. Text that is not UTF-8, such as a file's name, is mended and not refused.
inline std::string json_line(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

inline void print_json(const Json& json) {
    fmt::print("{}", json_line(json));
    std::fflush(stdout);
}

}  // namespace throng
