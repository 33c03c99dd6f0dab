#include "shared/log.h"

#include <spdlog/async.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include "shared/text.h"

namespace throng::log {
namespace {

thread_local std::function<std::string()> line_prefix;

constexpr size_t kMostLinesWaiting = 4096;

struct Output {
    Output() {
        logger->set_pattern("%H:%M:%S.%e %^%l%$: %v");
        logger->set_level(spdlog::level::warn);  // For a game that embeds us.
    }

    std::shared_ptr<spdlog::logger> logger = std::make_shared<spdlog::logger>(
        "throng", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    std::shared_ptr<spdlog::details::thread_pool> thread;  ///< It writes what is left when it goes.
    bool as_json = false;
};

Output& output() {
    static Output instance;
    return instance;
}

spdlog::logger& logger() {
    return *output().logger;
}

/// As a JSON string.
std::string in_quotes(std::string_view text) {
    std::string result = "\"";
    for (const char letter : printable(text)) {
        result +=
            letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string(1, letter);
    }
    return result + '"';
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
    event(level, "message", {}, text);
}

void go_unattended(bool as_json) {
    Output& current = output();
    current.as_json = as_json;
    current.thread = std::make_shared<spdlog::details::thread_pool>(kMostLinesWaiting, 1);
    const auto level = logger().level();
    current.logger =
        std::make_shared<spdlog::async_logger>("throng", logger().sinks().front(), current.thread,
                                               spdlog::async_overflow_policy::overrun_oldest);
    logger().set_level(level);
    if (as_json) {
        logger().set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})",
                             spdlog::pattern_time_type::utc);
    }
}

void event(Level level, const char* name, Fields fields, std::string_view text) {
    if (!enabled(level)) {
        return;
    }
    const bool as_json = output().as_json;
    std::string line = as_json ? fmt::format(R"("event":"{}","message":{})", name, in_quotes(text))
                               : (line_prefix ? line_prefix() : "") + printable(text);
    for (const auto& [key, value] : fields) {
        line += as_json ? fmt::format(R"(,"{}":{})", key, in_quotes(value))
                        : fmt::format(" {}={}", key, in_quotes(value));
    }
    logger().log(to_spdlog(level), line);
}

}  // namespace throng::log
