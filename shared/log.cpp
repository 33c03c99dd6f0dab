#include "shared/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include "shared/text.h"

namespace throng::log {
namespace {

thread_local std::function<std::string()> line_prefix;

spdlog::logger& logger() {
    static spdlog::logger instance = [] {
        spdlog::logger created("throng", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
        created.set_pattern("%H:%M:%S.%e %^%l%$: %v");
        return created;
    }();
    return instance;
}

spdlog::level::level_enum to_spdlog(Level level) {
    constexpr std::array kLevels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                                 spdlog::level::err, spdlog::level::off};
    return kLevels[static_cast<size_t>(level)];
}

}  // namespace

void set_level(Level level) {
    logger().set_level(to_spdlog(level));
}

void set_prefix(std::function<std::string()> prefix) {
    line_prefix = std::move(prefix);
}

bool enabled(Level level) {
    return logger().should_log(to_spdlog(level));
}

void write(Level level, std::string_view text) {
    if (enabled(level)) {
        logger().log(to_spdlog(level), (line_prefix ? line_prefix() : "") + printable(text));
    }
}

}  // namespace throng::log
