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

/// For a server, before it starts other threads: lines go out on a thread of their own, and where
/// nobody reads them the oldest are dropped. With `as_json`, each line is one JSON object.
void go_unattended(bool as_json);

using Fields = std::initializer_list<std::pair<const char*, std::string_view>>;
/// A line that programs can pick out by its `name`. No field may hold a secret.
void event(Level level, const char* name, Fields fields, std::string_view text);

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
