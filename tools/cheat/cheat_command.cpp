// throng-sim cheat: trains the detector, scores a trace with it, evaluates it and times it.

#include "client/fair_play/movement_monitor.h"
#include "shared/files.h"
#include "shared/json.h"
#include "tools/cheat/comparison.h"
#include "tools/cheat/roc_plot.h"
#include "tools/cheat/threshold_rule.h"
#include "tools/cheat/trace_file.h"
#include "tools/cheat/training.h"
#include "tools/commands.h"
#include "tools/progress.h"

namespace throng {
namespace {

using cheat::Detector;

struct CheatOptions {
    std::string file;
    std::string weights;
    cheat::MotionLimits limits = kTankLimits;
    uint64_t seed = 1;
    int matches = 0;
    int epochs = 24;
    std::string routes;
    std::string hold_out;
    std::vector<std::string> honest;
    std::vector<std::string> cheating;
    std::string out;
    bool by_arrival = false;
    bool json = false;
};

Result<Detector> detector_for(const CheatOptions& options) {
    return options.weights.empty() ? Detector::shipped() : Detector::load(options.weights);
}

Result<void> score(const CheatOptions& options) {
    const auto detector = detector_for(options);
    THRONG_TRY(detector);
    const auto trace = TraceFile::load(options.file);
    THRONG_TRY(trace);
    Json windows = Json::array();
    cheat::Suspicion suspicion;
    bool reported = false;
    size_t flagged = 0;
    trace->for_each_window(options.limits, [&](const cheat::Window& window) {
        const double index = detector->fraud_index(window, options.limits);
        const double start = trace->origin + window.start;
        const bool high = index >= Detector::kFlagged;
        windows.push_back({{"start", start}, {"fraud_index", index}, {"flagged", high}});
        flagged += high ? 1 : 0;
        suspicion.add(index);
        reported = reported || suspicion.is_enough();
        if (!options.json) {
            fmt::print("{:10.2f} s  {:.3f}{}\n", start, index, high ? "  flagged" : "");
        }
    });
    if (windows.empty()) {
        log::warning("{} has no window: that takes {} positions over 1 to 5 s, with t in seconds",
                     options.file, cheat::Window::kLeastSightings);
    }
    if (options.json) {
        print_json({{"windows", windows}, {"reported", reported}});
    } else {
        fmt::print("{} of {} windows are flagged, which is {}enough for a report\n", flagged,
                   windows.size(), reported ? "" : "not ");
    }
    return {};
}

/// Windows from simulated matches and from the operator's files.
class Gatherer {
public:
    explicit Gatherer(const CheatOptions& options) : options_(options) {}

    Result<void> prepare() {
        THRONG_TRY(check_output_path(options_.out));
        recipe_ = {.seed = options_.seed, .left_out = {CheatKind::LagSwitch}};
        for (size_t kind = 0; kind < kCheatNames.size(); ++kind) {
            if (options_.hold_out == kCheatNames[kind]) {
                recipe_.left_out.push_back(static_cast<CheatKind>(kind));
            }
        }
        if (!options_.routes.empty()) {
            auto routes = load_routes(options_.routes);
            THRONG_TRY(routes);
            recipe_.routes = std::move(*routes);
        }
        THRONG_TRY(read_traces(options_.honest, {}));
        return read_traces(options_.cheating, {CheatKind::Speed, 0, true});
    }

    /// Of the files, every fourth is for validation, and the others are for training or held out.
    /// With `only`, the simulated windows are those with these times.
    std::vector<Example> gather(Split split, int matches, std::optional<TimeBase> only = {}) {
        quieten_simulated_programs();
        census = {};
        std::vector<Example> examples = from_files_[split == Split::Validation ? 1 : 0];
        for (int match = 0; match < matches; ++match) {
            progress_.show([&] {
                constexpr std::array kNames{"training", "validation", "held-out"};
                return fmt::format("{} match {} of {}", kNames[raw(split)], match + 1, matches);
            });
            simulate_match(
                recipe_, split, match,
                [&](const cheat::Window& window, const WindowLabel& label) {
                    if (only.value_or(label.times) == label.times) {
                        examples.push_back({features_of(window, kTankLimits), label});
                    }
                },
                census);
        }
        return examples;
    }

    DataCensus census;

private:
    Result<void> read_traces(const std::vector<std::string>& paths, const WindowLabel& label) {
        size_t count = 0;
        for (const std::string& path : paths) {
            const auto files = csv_files_at(path);
            THRONG_TRY(files);
            for (const std::filesystem::path& file : *files) {
                const auto trace = TraceFile::load(file);
                THRONG_TRY(trace);
                std::vector<Example>& examples = from_files_[++count % 4 == 0 ? 1 : 0];
                trace->for_each_window(options_.limits, [&](const cheat::Window& window) {
                    examples.push_back({features_of(window, options_.limits), label});
                });
            }
        }
        return {};
    }

    const CheatOptions& options_;
    DataRecipe recipe_;
    std::array<std::vector<Example>, 2> from_files_;
    Progress progress_;
};

Result<void> train(const CheatOptions& options) {
    Gatherer data(options);
    THRONG_TRY(data.prepare());
    const std::vector<Example> training = data.gather(Split::Training, options.matches);
    const std::vector<Example> validation =
        data.gather(Split::Validation, (options.matches * 4 + 4) / 5);
    const auto detector = train_detector(training, validation, options.seed, options.epochs);
    THRONG_TRY(detector);
    if (!options.out.empty()) {
        THRONG_TRY(replace_file(options.out, detector->as_text(), FileAccess::Everyone));
    }
    const double found =
        Scores(validation, scorer_of(*detector)).flagged(0, &WindowLabel::is_blatant);
    const bool shipped = detector->weights() == Detector::shipped().weights();
    if (options.json) {
        print_json({{"training_windows", training.size()},
                    {"validation_windows", validation.size()},
                    {"validation_detected", found},
                    {"equals_shipped", shipped}});
    } else {
        fmt::print(
            "Trained on {} windows. Of {} others, it flags {:.1f}% of the blatant cheats.\n"
            "These are {}the shipped weights.\n",
            training.size(), validation.size(), 100 * found, shipped ? "" : "not ");
    }
    return {};
}

Result<void> evaluate(const CheatOptions& options) {
    const auto detector = detector_for(options);
    THRONG_TRY(detector);
    Gatherer data(options);
    THRONG_TRY(data.prepare());
    const std::vector<Example> examples =
        data.gather(Split::HeldOut, options.matches,
                    options.by_arrival ? TimeBase::Arrival : TimeBase::MatchClock);
    if (std::all_of(examples.begin(), examples.end(),
                    [](const Example& one) { return one.label.cheat; })) {
        return bad_input("there are no honest windows; give --matches or --honest");
    }
    // Tuning the rule on the very windows that judge it can only flatter it.
    const Scores network(examples, scorer_of(*detector));
    const double false_positives =
        network.flagged(0, [](const WindowLabel& label) { return !label.cheat; });
    const Scores rule(examples, tune_threshold_rule(examples, false_positives));
    const std::string origin = fmt::format(
        "{} simulated matches by {}{}", options.matches,
        options.by_arrival ? "arrival times" : "the match clock",
        options.honest.size() + options.cheating.size() > 0 ? " and the given traces" : "");
    if (!options.out.empty()) {
        THRONG_TRY(replace_file(options.out, roc_svg(network, rule, origin), FileAccess::Everyone));
    }
    const Json rows = compare_with_rule(examples, network, rule);
    if (options.json) {
        print_json({{"simulated_matches", options.matches},
                    {"times", options.by_arrival ? "arrival" : "match-clock"},
                    {"rows", rows}});
        return {};
    }
    print_comparison(rows, origin, data.census);
    return {};
}

/// What a peer of sixteen spends on watching the other fifteen.
Result<void> bench(const CheatOptions& options) {
    constexpr Tick kTicks = 60 * 600;
    MovementMonitor monitor(&Detector::shipped(), [](const Accusation&) {});
    Random random(options.seed);
    std::array<Movement, 15> others{};
    const TankState state;
    std::chrono::steady_clock::duration spent{};
    for (Tick tick = 0; tick < kTicks; tick += 2) {
        for (Movement& other : others) {
            other.tank.aim += static_cast<float>(random.uniform(-0.3, 0.3));
            other.tank.drive({Vec2::from_angle(other.tank.aim)}, 1);
        }
        const Duration arrival = tick * kTickLength + random.between(0ms, 20ms);
        const auto before = std::chrono::steady_clock::now();
        for (size_t seat = 0; seat < others.size(); ++seat) {
            monitor.see(PeerId{1}, static_cast<Seat>(seat), state, others[seat], arrival);
        }
        spent += std::chrono::steady_clock::now() - before;
    }
    const double seconds = std::chrono::duration<double>(spent).count();
    const double window_us = 1e6 * seconds / (monitor.record_of({}).windows * others.size());
    const double share = seconds / in_seconds(kTicks * kTickLength);
    if (options.json) {
        print_json({{"window_us", window_us}, {"share_of_tick", share}});
    } else {
        fmt::print("{:.1f} µs a window; {:.3f}% of a tick with 16 players\n", window_us,
                   100 * share);
    }
    return {};
}

void add_limits(Command& command, CheatOptions& options) {
    command.real("--max-speed", options.limits.speed, 1e-6, 1e9,
                 "The game's, in the traces' lengths a second");
    command.real("--max-accel", options.limits.acceleration, 1e-6, 1e12,
                 "Likewise, a second squared");
}

void add_data_options(Command& command, CheatOptions& options) {
    command.number("--seed", options.seed, "Of the simulated matches, and of training");
    command.number("--matches", options.matches, 0, 100000,
                   "Simulated ones, of five players for 40 s");
    command.text("--routes", options.routes, "DIR",
                 "Human routes for some tanks to follow; else all are bots");
    command.texts("--honest", options.honest, "PATH",
                  "A trace, or a folder of them, of honest play");
    command.texts("--cheating", options.cheating, "PATH", "Likewise, that cheats throughout");
    add_limits(command, options);
}

}  // namespace

void add_cheat_command(Command& program) {
    Command group = program.subcommand("cheat", "Trains, runs and evaluates the cheat detector");
    const auto add = [&](const char* name, const char* summary, auto action,
                         const CheatOptions& defaults) {
        const auto options = std::make_shared<CheatOptions>(defaults);
        Command command = group.subcommand(name, summary);
        command.flag("--json", options->json, "Print the result as JSON");
        command.on_run([options, action] { return action(*options); });
        return std::pair(command, options);
    };
    const char* weights_help = "In place of the shipped ones";

    auto [scoring, scored] =
        add("score", "Gives each window of a trace its fraud index", score, {});
    scoring
        .text("file", scored->file, "FILE",
              "CSV with t (arrival, in seconds), x, y and perhaps life")
        .required();
    add_limits(scoring, *scored);
    scoring.text("--weights", scored->weights, "FILE", weights_help);
    scoring.examples({"throng-sim cheat score trace.csv --max-speed 16 --max-accel 30 --json"});

    auto [training, trained] =
        add("train", "Trains a detector by back-propagation", train, {.matches = 500});
    add_data_options(training, *trained);
    training.number("--epochs", trained->epochs, 1, 1000, "Passes over the data");
    training.choice("--hold-out", trained->hold_out,
                    {kCheatNames.begin(), kCheatNames.begin() + raw(CheatKind::LagSwitch)},
                    "A family to keep out of training, besides lag-switch");
    training.text("--out", trained->out, "FILE", "Write the weights");
    training.examples({"throng-sim cheat train --routes routes/ --out weights.toml",
                       "throng-sim cheat train --honest fair/ --cheating caught/ --out ours.toml"});

    auto [judging, judged] =
        add("eval", "Compares a detector with a threshold rule on held-out data", evaluate,
            {.matches = 345});
    add_data_options(judging, *judged);
    judging.text("--weights", judged->weights, "FILE", weights_help);
    judging.flag("--arrival-times", judged->by_arrival,
                 "Judge simulated matches as traces are, not by the match clock");
    judging.text("--plot", judged->out, "FILE", "Write the ROC curve as an SVG");
    judging.examples({"throng-sim cheat eval --routes routes/ --plot roc.svg"});

    add("bench", "Times the detector", bench, {});
}

}  // namespace throng
