// What Throng writes to standard error.
#pragma once

namespace throng {

enum class LogLevel { Debug, Info, Warning, Error, Off };

/// For the whole process. It is Warning at first.
void set_log_level(LogLevel level);

}  // namespace throng
