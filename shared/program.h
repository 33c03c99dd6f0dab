// What Throng's command lines share: --help, --version, --log-level and the exit statuses. It is
// a thin front to CLI11 that keeps that large header in one source file.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "shared/result.h"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace throng {

class TomlTable;

class Option {
public:
    explicit Option(CLI::Option* option) : option_(option) {}

    Option& required();
    /// Falls back on an environment variable.
    Option& environment(const std::string& variable);
    bool given() const;

private:
    CLI::Option* option_;
};

/// A program or one of its subcommands. A variable's value on registration is the default. A
/// name without dashes is a positional argument.
class Command {
public:
    using Action = std::function<Result<void>()>;

    Command subcommand(const std::string& name, const std::string& summary);
    void examples(const std::vector<std::string>& lines);

    Option flag(const std::string& name, bool& value, const std::string& help);
    Option text(const std::string& name, std::string& value, const std::string& placeholder,
                const std::string& help);
    /// May be given many times, with one value each.
    Option texts(const std::string& name, std::vector<std::string>& values,
                 const std::string& placeholder, const std::string& help);
    /// Takes any letter case and stores the choice as listed.
    Option choice(const std::string& name, std::string& value,
                  const std::vector<std::string>& choices, const std::string& help);
    Option number(const std::string& name, int& value, int low, int high, const std::string& help);
    Option real(const std::string& name, double& value, double low, double high,
                const std::string& help);
    Option number(const std::string& name, uint64_t& value, const std::string& help);

    /// Adds --config. What the command line leaves out then comes from the environment, as
    /// THRONG_MATCH_PLAYERS for --match-players, or else from that TOML file, as match_players.
    void configurable();

    /// Runs if this is the innermost command named on the command line.
    void on_run(Action action);

private:
    friend class Program;
    struct Shared;

    Command(std::shared_ptr<Shared> shared, CLI::App* app);

    Option add(CLI::Option* option, std::function<void(const std::string&)> store,
               std::function<std::string(TomlTable&, const std::string& key)> read);

    std::shared_ptr<Shared> shared_;
    CLI::App* app_;
};

class Program : public Command {
public:
    Program(const std::string& name, const std::string& summary);

    /// Parses, runs the chosen action and returns the exit status.
    int run(int argc, char** argv);

private:
    Result<void> configure(const CLI::App* chosen);
};

}  // namespace throng
