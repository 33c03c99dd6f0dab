// throng-sim ants: the foraging experiments and the double bridge, over many seeds.

#include "shared/files.h"
#include "shared/json.h"
#include "sim/crowd/cpu/thread_pool.h"
#include "sim/scene/scene.h"
#include "tools/ants/harvest_plot.h"
#include "tools/commands.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct Options {
    std::string scene = "forage";
    std::string only;
    int seeds = 20;
    uint64_t first_seed = 1;
    int steps = 10000;
    int threads = usable_threads();
    std::string plot;
    bool json = false;
};

/// Gives `run(seed)` for each seed.
template <typename T, typename Run>
Result<std::vector<T>> for_each_seed(const Options& options, Run run) {
    std::vector<std::optional<Result<T>>> results(options.seeds);
    ThreadPool(options.threads).share(options.seeds, [&](int, int index) {
        results[index].emplace(run(options.first_seed + index));
    });
    std::vector<T> values;
    for (const auto& result : results) {
        THRONG_TRY(*result);
        values.push_back(**result);
    }
    return values;
}

/// Runs that never got there count as the slowest, and give null.
Json describe(const HarvestSeries& series, double seconds_per_sample) {
    Json foods = Json::array();
    for (size_t food = 0; food < series.runs.front().emptied.size(); ++food) {
        std::vector<int> samples;
        samples.reserve(series.runs.size());
        for (const Harvest& run : series.runs) {
            samples.push_back(run.emptied[food].value_or(INT32_MAX));
        }
        const auto seconds = [&](double share) {
            const int sample = quantile(samples, share);
            return sample == INT32_MAX ? Json() : Json(sample * seconds_per_sample);
        };
        foods.push_back({{"emptied_runs",
                          samples.size() - std::count(samples.begin(), samples.end(), INT32_MAX)},
                         {"seconds_p10", seconds(0.1)},
                         {"seconds_median", seconds(0.5)},
                         {"seconds_p90", seconds(0.9)}});
    }
    std::vector<int> stored;
    stored.reserve(series.runs.size());
    for (const Harvest& run : series.runs) {
        stored.push_back(run.stored.back());
    }
    return {{"name", series.name}, {"stored_median", quantile(stored, 0.5)}, {"foods", foods}};
}

void print_row(const Json& experiment, int seeds) {
    fmt::print("{:<18} {:>7} stored", experiment.at("name").get<std::string>(),
               experiment.at("stored_median").dump());
    for (const Json& food : experiment.at("foods")) {
        const auto seconds = [&](const char* key) {
            return food.at(key).is_null() ? "never"
                                          : fmt::format("{:.0f}", food.at(key).get<double>());
        };
        fmt::print("  {:<32}", fmt::format("{} ({} to {}) in {}/{}", seconds("seconds_median"),
                                           seconds("seconds_p10"), seconds("seconds_p90"),
                                           food.at("emptied_runs").dump(), seeds));
    }
    fmt::print("\n");
}

Result<void> run_foraging(const Options& options, Json& json) {
    const auto scene = Scene::find(options.scene, {});
    THRONG_TRY(scene);
    if (!scene->flock.colony) {
        return bad_input("{} is not a scene of ants", options.scene);
    }
    const int rate = scene->flock.steps_per_second;
    std::vector<HarvestSeries> all;
    for (const Experiment& experiment : foraging_experiments()) {
        auto runs = for_each_seed<Harvest>(options, [&](uint64_t seed) -> Result<Harvest> {
            FlockScene changed = changed_by(experiment, scene->flock);
            changed.seed = seed;
            return forage(changed, options.steps);
        });
        THRONG_TRY(runs);
        all.push_back({experiment.name, std::move(*runs)});
        json["experiments"].push_back(describe(all.back(), 1.0 * Harvest::kStepsPerSample / rate));
        if (!options.json && all.size() == 1) {
            fmt::print(
                "Medians. For each food: seconds until it is gone (10th to 90th percentile).\n");
        }
        if (!options.json) {
            print_row(json["experiments"].back(), options.seeds);
        }
    }
    return options.plot.empty()
               ? Result<void>()
               : replace_file(options.plot, harvest_svg(all, rate), FileAccess::Everyone);
}

Result<void> run_bridges(const Options& options, Json& json) {
    for (const bool pheromones : {true, false}) {
        const auto shares = for_each_seed<double>(options, [&](uint64_t seed) {
            return short_bridge_share(seed, kBridgeSteps, pheromones, seed % 2 == 0);
        });
        THRONG_TRY(shares);
        const auto settled = std::count_if(shares->begin(), shares->end(),
                                           [](double share) { return share >= kSettledShare; });
        json[pheromones ? "bridges" : "bridges_without_pheromones"] = {
            {"settled_on_short", settled},
            {"short_share_median", quantile(*shares, 0.5)},
            {"short_shares", *shares}};
        if (!options.json) {
            fmt::print(
                "two bridges {} pheromones: {}/{} settle on the short one, which has {:.0f}% of "
                "the food\n",
                pheromones ? "with" : "without", settled, options.seeds,
                100 * quantile(*shares, 0.5));
        }
    }
    return {};
}

Result<void> run(const Options& options) {
    THRONG_TRY(check_output_path(options.plot));
    if (options.only == "bridges" && !options.plot.empty()) {
        return bad_input("--plot draws the foraging experiments, which --only bridges leaves out");
    }
    Json json{{"seeds", options.seeds}, {"steps", options.steps}};
    if (options.only != "bridges") {
        THRONG_TRY(run_foraging(options, json));
    }
    if (options.only != "foraging") {
        THRONG_TRY(run_bridges(options, json));
    }
    if (options.json) {
        print_json(json);
    }
    return {};
}

}  // namespace

void add_ants_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command command = program.subcommand("ants", "Foraging experiments with simulated ants");
    command.text("scene", options->scene, "SCENE", "A scene of ants, for the foraging experiments");
    command.choice("--only", options->only, {"foraging", "bridges"}, "Leave the other out");
    command.number("--seeds", options->seeds, 1, 10000, "Runs of each experiment");
    command.number("--seed", options->first_seed, "The first");
    command.number("--steps", options->steps, Harvest::kStepsPerSample, 10000000,
                   "Of a foraging run");
    command.number("--threads", options->threads, 1, 256, "Runs at a time");
    command.text("--plot", options->plot, "FILE", "Draw the food in the nest over time, as SVG");
    command.flag("--json", options->json, "Print the figures as JSON");
    command.examples({"throng-sim ants --seeds 20 --plot foraging.svg",
                      "throng-sim ants --only bridges --json"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
