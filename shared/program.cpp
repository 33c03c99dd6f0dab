#include "shared/program.h"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <charconv>
#include <map>

#include "shared/log.h"
#include "shared/text.h"

namespace throng {
namespace {

const std::vector<std::string> kLogLevels{"debug", "info", "warning", "error", "off"};

/// Decimal only: CLI11's own conversion reads "010" as eight and lets "-1" wrap around.
template <typename T>
CLI::Option* add_number(CLI::App& app, const std::string& name, T& value, T low, T high,
                        const std::string& help) {
    const auto store = [&value, name, low, high](const std::string& text) {
        const char* end = text.data() + text.size();
        const auto parsed = std::from_chars(text.data(), end, value);
        if (parsed.ec != std::errc() || parsed.ptr != end || !(value >= low && value <= high)) {
            throw CLI::ValidationError(
                name, fmt::format("'{}' is not a {}number from {} to {}", text,
                                  std::is_integral_v<T> ? "whole " : "", low, high));
        }
    };
    CLI::Option* option = app.add_option_function<std::string>(name, store, help)->type_name("N");
    return value >= low ? option->default_str(fmt::format("{}", value)) : option;
}

}  // namespace

struct Command::Shared {
    CLI::App root;
    std::map<const CLI::App*, Action> actions;
    std::string log_level = "info";
};

Option& Option::required() {
    option_->required();
    return *this;
}

Option& Option::environment(const std::string& variable) {
    option_->envname(variable);
    return *this;
}

bool Option::given() const {
    return option_->count() > 0;
}

Command::Command(std::shared_ptr<Shared> shared, CLI::App* app)
    : shared_(std::move(shared)), app_(app != nullptr ? app : &shared_->root) {
    app_->require_subcommand(0, 1);
    app_->set_version_flag("--version", "Throng " THRONG_VERSION);
    choice("--log-level", shared_->log_level, kLogLevels, "What to log to standard error");
}

Command Command::subcommand(const std::string& name, const std::string& summary) {
    return {shared_, app_->add_subcommand(name, summary)};
}

void Command::examples(const std::vector<std::string>& lines) {
    app_->footer(fmt::format("Examples:\n  {}", fmt::join(lines, "\n  ")));
}

Option Command::flag(const std::string& name, bool& value, const std::string& help) {
    return Option(app_->add_flag(name, value, help));
}

Option Command::text(const std::string& name, std::string& value, const std::string& placeholder,
                     const std::string& help) {
    return Option(app_->add_option(name, value, help)->type_name(placeholder)->default_str(value));
}

Option Command::texts(const std::string& name, std::vector<std::string>& values,
                      const std::string& placeholder, const std::string& help) {
    return Option(
        app_->add_option(name, values, help)->type_name(placeholder)->allow_extra_args(false));
}

Option Command::choice(const std::string& name, std::string& value,
                       const std::vector<std::string>& choices, const std::string& help) {
    const auto store = [&value, name, choices](const std::string& text) {
        value = lower_case(text);
        if (std::find(choices.begin(), choices.end(), value) == choices.end()) {
            throw CLI::ValidationError(
                name, fmt::format("unknown value '{}'; {}", text, suggest(text, choices)));
        }
    };
    return Option(app_->add_option_function<std::string>(name, store, help)
                      ->type_name(fmt::format("{}", fmt::join(choices, "|")))
                      ->default_str(value));
}

Option Command::number(const std::string& name, int& value, int low, int high,
                       const std::string& help) {
    return Option(
        add_number(*app_, name, value, low, high, fmt::format("{} ({} to {})", help, low, high)));
}

Option Command::number(const std::string& name, uint64_t& value, const std::string& help) {
    return Option(add_number<uint64_t>(*app_, name, value, 0, UINT64_MAX, help));
}

Option Command::real(const std::string& name, double& value, double low, double high,
                     const std::string& help) {
    return Option(add_number(*app_, name, value, low, high, help));
}

void Command::on_run(Action action) {
    shared_->actions[app_] = std::move(action);
}

Program::Program(const std::string& name, const std::string& summary)
    : Command(std::make_shared<Shared>(), nullptr) {
    app_->name(name)->description(summary);
}

int Program::run(int argc, char** argv) {
    const auto report = [this](const Error& error) {
        // Only indented lines, such as one under a caret, stay lines.
        std::string text;
        for (const std::string_view line : split(error.message, '\n')) {
            text += (text.empty()               ? ""
                     : line.starts_with("    ") ? "\n"
                                                : "\\x0a") +
                    printable(line);
        }
        fmt::print(stderr, "{}: {}\n", app_->get_name(), text);
        return static_cast<int>(error.kind);
    };
    try {
        app_->parse(argc, argv);
    } catch (const CLI::Success& request) {
        return app_->exit(request);
    } catch (const CLI::ParseError& error) {
        return report(bad_input("{} (see --help)", error.what()));
    }
    const auto level = std::find(kLogLevels.begin(), kLogLevels.end(), shared_->log_level);
    log::set_level(static_cast<log::Level>(level - kLogLevels.begin()));

    const CLI::App* chosen = app_;
    while (!chosen->get_subcommands().empty()) {
        const CLI::App* next = chosen->get_subcommands().front();
        // A command's flags mean nothing to its subcommand, even if it has some of the same names.
        for (const CLI::Option* option : chosen->parse_order()) {
            if (option->get_name() != "--log-level") {
                return report(bad_input("put {} after '{}'", option->get_name(), next->get_name()));
            }
        }
        chosen = next;
    }
    const auto action = shared_->actions.find(chosen);
    if (action == shared_->actions.end()) {
        fmt::print(stderr, "{}", chosen->help());
        return report(bad_input("name one of the subcommands"));
    }
    try {
        const auto result = action->second();
        return result ? 0 : report(result.error());
    } catch (const std::bad_alloc&) {
        return report(failure("out of memory"));
    }
}

}  // namespace throng
