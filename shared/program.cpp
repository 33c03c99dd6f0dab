#include "shared/program.h"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <charconv>
#include <map>
#include <set>

#include "shared/log.h"
#include "shared/text.h"
#include "shared/toml_table.h"

namespace throng {
namespace {

const std::vector<std::string> kLogLevels{"debug", "info", "warning", "error", "off"};

using Store = std::function<void(const std::string&)>;

/// Decimal only: CLI11's own conversion reads "010" as eight and lets "-1" wrap around.
template <typename T>
Store number_store(const std::string& name, T& value, T low, T high) {
    return [&value, name, low, high](const std::string& text) {
        const char* end = text.data() + text.size();
        const auto parsed = std::from_chars(text.data(), end, value);
        if (parsed.ec != std::errc() || parsed.ptr != end || !(value >= low && value <= high)) {
            throw CLI::ValidationError(
                name, fmt::format("'{}' is not a {}number from {} to {}", text,
                                  std::is_integral_v<T> ? "whole " : "", low, high));
        }
    };
}

template <typename T>
CLI::Option* add_number(CLI::App& app, const std::string& name, T& value, T low, T high,
                        const std::string& help) {
    CLI::Option* option =
        app.add_option_function<std::string>(name, number_store(name, value, low, high), help)
            ->type_name("N");
    return value >= low ? option->default_str(fmt::format("{}", value)) : option;
}

/// An option as the environment and a file can give it.
struct Setting {
    const CLI::Option* option;
    Store store;
    std::function<std::string(TomlTable&, const std::string& key)> read;
};

/// Gives the complaint, if there is one.
std::optional<std::string> try_to_store(const Setting& setting, const std::string& text) {
    try {
        setting.store(text);
        return std::nullopt;
    } catch (const CLI::ValidationError& error) {
        const std::string message = error.what();
        return message.substr(message.find(": ") + 2);
    }
}

}  // namespace

struct Command::Shared {
    CLI::App root;
    std::map<const CLI::App*, Action> actions;
    std::map<const CLI::App*, std::vector<Setting>> settings;
    std::set<const CLI::App*> configurable;
    std::string config;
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
    const auto store = [&value, name](const std::string& text) {
        const std::string word = lower_case(text);
        value = word == "true" || word == "1";
        if (!value && word != "false" && word != "0") {
            throw CLI::ValidationError(name, fmt::format("'{}' is neither true nor false", text));
        }
    };
    return add(
        app_->add_flag(name, value, help), store,
        [](TomlTable& file, const std::string& key) { return file.flag(key, false) ? "1" : "0"; });
}

Option Command::text(const std::string& name, std::string& value, const std::string& placeholder,
                     const std::string& help) {
    // A path in a file starts from that file's folder.
    const bool is_path = placeholder == "FILE" || placeholder == "DIR";
    return add(
        app_->add_option(name, value, help)->type_name(placeholder)->default_str(value),
        [&value](const std::string& text) { value = text; },
        [is_path, &config = shared_->config](TomlTable& file, const std::string& key) {
            const std::string text = fmt::format("{}", fmt::join(file.texts(key), ","));
            return is_path && !text.empty()
                       ? (std::filesystem::path(config).parent_path() / text).string()
                       : text;
        });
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
    return add(app_->add_option_function<std::string>(name, store, help)
                   ->type_name(fmt::format("{}", fmt::join(choices, "|")))
                   ->default_str(value),
               store, [](TomlTable& file, const std::string& key) { return file.text(key); });
}

Option Command::number(const std::string& name, int& value, int low, int high,
                       const std::string& help) {
    return add(
        add_number(*app_, name, value, low, high, fmt::format("{} ({} to {})", help, low, high)),
        number_store(name, value, low, high), [low, high](TomlTable& file, const std::string& key) {
            return std::to_string(file.integer(key, low, low, high));
        });
}

Option Command::number(const std::string& name, uint64_t& value, const std::string& help) {
    return Option(add_number<uint64_t>(*app_, name, value, 0, UINT64_MAX, help));
}

Option Command::real(const std::string& name, double& value, double low, double high,
                     const std::string& help) {
    return add(add_number(*app_, name, value, low, high, help),
               number_store(name, value, low, high),
               [low, high](TomlTable& file, const std::string& key) {
                   return fmt::format("{}", file.number(key, low, low, high));
               });
}

Option Command::add(CLI::Option* option, std::function<void(const std::string&)> store,
                    std::function<std::string(TomlTable&, const std::string& key)> read) {
    shared_->settings[app_].push_back({option, std::move(store), std::move(read)});
    return Option(option);
}

void Command::configurable() {
    shared_->configurable.insert(app_);
    app_->add_option("--config", shared_->config,
                     "TOML with these flags as keys, such as log_level. Variables such as "
                     "THRONG_LOG_LEVEL override it, and flags those")
        ->type_name("FILE")
        ->envname("THRONG_CONFIG");
}

void Command::on_run(Action action) {
    shared_->actions[app_] = std::move(action);
}

Program::Program(const std::string& name, const std::string& summary)
    : Command(std::make_shared<Shared>(), nullptr) {
    app_->name(name)->description(summary);
}

Result<void> Program::configure(const CLI::App* chosen) {
    if (!shared_->configurable.contains(chosen)) {
        return {};
    }
    auto file =
        shared_->config.empty() ? TomlTable::parse("", "") : TomlTable::load(shared_->config);
    THRONG_TRY(file);
    if (file->has("version")) {
        THRONG_TRY(file->check_version(1));
    }
    for (const Setting& setting : shared_->settings[chosen]) {
        std::string key = setting.option->get_name().substr(2);
        std::replace(key.begin(), key.end(), '-', '_');
        std::string variable = "THRONG_" + key;
        std::transform(variable.begin(), variable.end(), variable.begin(),
                       [](unsigned char c) { return std::toupper(c); });
        const auto stored = file->has(key) ? std::optional(setting.read(*file, key)) : std::nullopt;
        const char* set = std::getenv(variable.c_str());
        if (setting.option->count() > 0) {
            continue;
        }
        if (set != nullptr && *set != '\0') {
            if (const auto complaint = try_to_store(setting, set)) {
                return bad_input("{}: {}", variable, *complaint);
            }
        } else if (const auto complaint = stored ? try_to_store(setting, *stored) : std::nullopt) {
            file->reject(key, fmt::format("'{}': {}", key, *complaint));
        }
    }
    return file->finish();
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
    if (const auto configured = configure(chosen); !configured) {
        return report(configured.error());
    }
    const auto level = std::find(kLogLevels.begin(), kLogLevels.end(), shared_->log_level);
    log::set_level(static_cast<log::Level>(level - kLogLevels.begin()));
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
