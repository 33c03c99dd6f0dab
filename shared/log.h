// Logging to standard error. Control characters are escaped, so users' text cannot forge a line.
#pragma once

#include <fmt/core.h>

#include <functional>
#include <string>
#include <string_view>

namespace throng::log {

enum class Level { Debug, Info, Warning, Error, Off };

void set_level(Level level);
/// Puts `prefix()` before each line of the calling thread. The harness shows virtual time with it.
void set_prefix(std::function<std::string()> prefix);
bool enabled(Level level);
void write(Level level, std::string_view text);

template <typename... Args>
void debug(fmt::format_string<Args...> format, Args&&... args) {
    if (enabled(Level::Debug)) {
        write(Level::Debug, fmt::format(format, std::forward<Args>(args)...));
    }
}

template <typename... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::Info, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void warning(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::Warning, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void error(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::Error, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace throng::log
