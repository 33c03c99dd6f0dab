// throng-sim net: plays scenarios and sums up what the checkers and the stopwatch found.

#include "shared/files.h"
#include "shared/log.h"
#include "tools/commands.h"
#include "tools/harness/random_scenario.h"
#include "tools/harness/report/report.h"
#include "tools/harness/run.h"
#include "tools/harness/summary.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct Options {
    std::string scenario;
    bool random = false;
    uint64_t seed = 1;
    int runs = 1;
    int players = 0;
    std::string matrix;
    std::string unit;
    std::string report;
    std::string replay;
    bool json = false;
};

std::string shell_word(const std::string& text) {
    std::string quoted = "'";
    for (const char letter : text) {
        quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
    }
    const auto plain = [](char c) { return std::isalnum(c & 0xff) != 0 || std::strchr("/._-", c); };
    return std::all_of(text.begin(), text.end(), plain) ? text : quoted + "'";
}

std::string command_for(const Options& options, uint64_t seed) {
    return fmt::format("throng-sim net{}{} --seed {}{}{}",
                       options.scenario.empty() ? "" : " " + shell_word(options.scenario),
                       options.random ? " --random" : "", seed,
                       options.players != 0 ? fmt::format(" --players {}", options.players) : "",
                       options.matrix.empty()
                           ? ""
                           : fmt::format(" --latency-matrix {} --latency-unit {}",
                                         shell_word(options.matrix), options.unit));
}

Result<std::optional<LatencyMatrix>> load_matrix(const Options& options) {
    if (options.matrix.empty() != options.unit.empty()) {
        return bad_input("--latency-matrix and --latency-unit go together");
    }
    if (options.matrix.empty()) {
        return std::nullopt;
    }
    const auto matrix = LatencyMatrix::load(options.matrix, options.unit == "s" ? 1000ms : 1ms);
    THRONG_TRY(matrix);
    if (matrix->median() < 1ms || matrix->median() > 5s) {
        log::warning("the median round trip in {} is {:g} ms; is --latency-unit right?",
                     options.matrix, in_seconds(matrix->median()) * 1000);
    }
    return *matrix;
}

Result<Scenario> scenario_for(const Options& options, const std::optional<Scenario>& file,
                              std::optional<int> players, uint64_t seed) {
    Random random(~seed);
    Scenario scenario = file             ? *file
                        : options.random ? draw_hosts(random, players)
                                         : Scenario::calm(players.value_or(4));
    scenario.records_replay = !options.replay.empty() && seed == options.seed;
    if (options.random) {
        THRONG_TRY(draw_faults(random, scenario));
    }
    return scenario;
}

Result<void> run(const Options& options) {
    const auto players = options.players != 0 ? std::optional(options.players) : std::nullopt;
    std::optional<Scenario> file;
    if (!options.scenario.empty()) {
        const auto loaded = Scenario::load(options.scenario, players);
        THRONG_TRY(loaded);
        file = *loaded;
    }
    const auto matrix = load_matrix(options);
    THRONG_TRY(matrix);
    THRONG_TRY(check_output_path(options.report));
    THRONG_TRY(check_output_path(options.replay));
    quieten_simulated_programs();

    NetSummary summary;
    Progress progress;
    for (uint64_t seed = options.seed; summary.runs() < options.runs; ++seed) {
        const auto scenario = scenario_for(options, file, players, seed);
        THRONG_TRY(scenario);
        const Recording recording =
            Run(*scenario, seed, *matrix ? &**matrix : nullptr).finish([&](Duration played) {
                progress.show([&] {
                    return fmt::format("run {} of {}, {:.0f} s in; {} violations so far",
                                       summary.runs() + 1, options.runs, in_seconds(played),
                                       summary.violations());
                });
            });
        const bool first_failure = summary.violations() == 0 && !recording.violations.empty();
        if (!options.report.empty() && (summary.runs() == 0 || first_failure)) {
            THRONG_TRY(replace_file(options.report,
                                    report_as_html(recording, command_for(options, seed)),
                                    FileAccess::Everyone));
        }
        if (!recording.replay.empty()) {
            THRONG_TRY(
                replace_file(options.replay, string_of(recording.replay), FileAccess::Everyone));
        }
        for (const Violation& violation : recording.violations) {
            fmt::print(stderr, "violated: {}: {}\n  repeat with: {}\n", violation.invariant,
                       violation.detail, command_for(options, seed));
        }
        summary.add(recording, command_for(options, seed));
    }
    if (options.json) {
        print_json(summary.as_json(progress.seconds()));
    } else {
        fmt::print("{}", summary.as_text(progress.seconds()));
    }
    if (summary.violations() > 0) {
        return failure("invariants were violated");
    }
    return {};
}

}  // namespace

void add_net_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command command =
        program.subcommand("net", "Plays the shipped server and bots on a simulated network");
    command.text("scenario", options->scenario, "FILE",
                 "A TOML scenario; without one, a calm network");
    command.flag("--random", options->random,
                 "Draw faults from the seed, and without a scenario the networks too");
    command.number("--seed", options->seed, "Of the first run; each further run takes the next");
    command.number("--runs", options->runs, 1, 10000000, "How many runs");
    command.number("--players", options->players, 1, kMaxMembers,
                   "In place of the scenario's number");
    command.text("--latency-matrix", options->matrix, "FILE",
                 "Measured round trips, for the delays");
    command.choice("--latency-unit", options->unit, {"s", "ms"}, "Of the matrix's values");
    command.text("--report", options->report, "FILE",
                 "Write the first failed run, or else the first run, as an HTML page");
    command.text("--replay", options->replay, "FILE", "Write the replay of the first run");
    command.flag("--json", options->json, "Print the summary as JSON");
    command.examples({"throng-sim net --random --seed 1 --runs 100",
                      "throng-sim net assets/scenarios/bad-day.toml --report run.html",
                      "throng-sim net --players 8 --latency-matrix pings.txt --latency-unit ms"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
