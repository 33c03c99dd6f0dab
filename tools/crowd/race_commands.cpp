// throng-sim bench neighbours, auto, ants and brains: one scene run in several ways, which take
// turns.

#include "sim/crowd/cpu/thread_pool.h"
#include "tools/ants/bench_scene.h"
#include "tools/commands.h"
#include "tools/crowd/scene_runner.h"
#include "tools/progress.h"

namespace throng {
namespace {

/// Enough steps at a time that refilling the caches after another's turn counts for little.
constexpr int kStepsInTurn = 10;

struct RaceOptions {
    SceneOptions scene;
    BackendChoice backend;
    int steps = 100;
    int warm_up = 0;
    bool json = false;
};

struct Entrant {
    std::string name;
    SceneOptions scene;
    BackendChoice backend;
    std::optional<Scene> made;  ///< In place of `scene`.

    Result<SceneRunner> start() const {
        auto loaded = made ? load_scene(*made, name) : load_scene(scene);
        THRONG_TRY(loaded);
        const auto chosen = choose_backend(backend);
        THRONG_TRY(chosen);
        return SceneRunner::start(std::move(*loaded), *chosen);
    }
};

/// Gives each entrant's summary under its name.
Result<Json> race(const std::vector<Entrant>& entrants, const RaceOptions& options) {
    std::vector<SceneRunner> runners;
    for (const Entrant& entrant : entrants) {
        auto runner = entrant.start();
        THRONG_TRY(runner);
        for (int step = 0; step < options.warm_up; ++step) {
            THRONG_TRY(runner->step());
        }
        runner->restart_clock();
        runners.push_back(std::move(*runner));
    }
    Progress progress;
    for (int done = 0; done < options.steps; done += kStepsInTurn) {
        for (SceneRunner& runner : runners) {
            for (int step = done; step < std::min(done + kStepsInTurn, options.steps); ++step) {
                THRONG_TRY(runner.step());
            }
        }
        progress.show([&] { return fmt::format("step {} of {}", done, options.steps); });
    }
    Json results;
    for (size_t index = 0; index < runners.size(); ++index) {
        const auto summary = runners[index].summary();
        THRONG_TRY(summary);
        results[entrants[index].name] = *summary;
        if (!options.json) {
            fmt::print("{}: ", entrants[index].name);
            print_summary(*summary);
        }
    }
    return results;
}

void conclude(Json results, const RaceOptions& options,
              const std::map<std::string, double>& ratios) {
    for (const auto& [key, ratio] : ratios) {
        results[key] = ratio;
        if (!options.json) {
            fmt::print("{}: {:.2f}\n", key, ratio);
        }
    }
    if (options.json) {
        print_json(results);
    }
}

double speed_of(const Json& results, const std::string& name) {
    return results.at(name).at("steps_per_second").get<double>();
}

Result<void> race_searches(const RaceOptions& options) {
    std::vector<Entrant> entrants;
    for (const std::string& search : neighbour_search_names()) {
        entrants.push_back({search, options.scene, options.backend});
        entrants.back().scene.neighbours = search;
    }
    const auto results = race(entrants, options);
    THRONG_TRY(results);
    conclude(
        *results, options,
        {{"occlusion_over_grid", speed_of(*results, "occlusion") / speed_of(*results, "grid")}});
    return {};
}

Result<void> race_backends(const RaceOptions& options) {
    std::vector<Entrant> entrants;
    for (const char* backend : {"simd", "vulkan", "auto"}) {
        entrants.push_back({backend, options.scene, options.backend});
        entrants.back().backend.backend = backend;
    }
    const auto results = race(entrants, options);
    THRONG_TRY(results);
    conclude(
        *results, options,
        {{"auto_over_best", speed_of(*results, "auto") / std::max(speed_of(*results, "simd"),
                                                                  speed_of(*results, "vulkan"))}});
    return {};
}

Result<void> race_colonies(const RaceOptions& options) {
    const int ants = options.scene.agents;
    std::vector<Entrant> entrants;
    for (const auto& [name, count, room] : {std::tuple("all", ants, ants),
                                            {"tenth", ants / 10, ants / 10},
                                            {"tenth_on_same_ground", ants / 10, ants}}) {
        auto scene = ant_bench_scene(count, room);
        THRONG_TRY(scene);
        entrants.push_back({name, {}, options.backend, std::move(*scene)});
    }
    const auto results = race(entrants, options);
    THRONG_TRY(results);
    conclude(*results, options,
             {{"cost_over_a_tenth", speed_of(*results, "tenth") / speed_of(*results, "all") / 10}});
    return {};
}

Result<void> race_brains(const RaceOptions& options) {
    const int agents = options.scene.agents;
    BackendChoice one_thread = options.backend;
    one_thread.threads = 1;
    const auto results = race({{"all", {"scripted-flock", agents}, options.backend},
                               {"tenth", {"scripted-flock", agents / 10}, options.backend},
                               {"one_thread", {"scripted-flock", agents}, one_thread},
                               {"native_scalar", {"flock3d", agents}, {.backend = "scalar"}}},
                              options);
    THRONG_TRY(results);
    conclude(*results, options,
             {{"cost_over_a_tenth", speed_of(*results, "tenth") / speed_of(*results, "all") / 10},
              {"cost_over_native",
               speed_of(*results, "native_scalar") / speed_of(*results, "one_thread")}});
    return {};
}

void add_size_race(Command command, Result<void> (*run)(const RaceOptions&),
                   const RaceOptions& usual, const std::string& example) {
    const auto options = std::make_shared<RaceOptions>(usual);
    options->backend.threads = usable_threads();
    command.number("--agents", options->scene.agents, 10, kMaxAgents, "In the largest crowd");
    add_backend_options(command, options->backend);
    command.number("--warm-up", options->warm_up, 0, 100000000,
                   "Steps first, in which trails or flocks form");
    command.number("--steps", options->steps, 1, 100000000, "For each");
    command.flag("--json", options->json, "Print the figures as JSON");
    command.examples({example});
    command.on_run([options, run] { return run(*options); });
}

void add_race(Command command, Result<void> (*run)(const RaceOptions&),
              const std::string& example) {
    const auto options = std::make_shared<RaceOptions>();
    add_scene_options(command, options->scene);
    add_backend_options(command, options->backend);
    command.number("--steps", options->steps, 1, 100000000, "For each");
    command.flag("--json", options->json, "Print the figures as JSON");
    command.examples({example});
    command.on_run([options, run] { return run(*options); });
}

}  // namespace

void add_race_commands(Command& bench) {
    add_race(bench.subcommand("neighbours", "One scene with each of the three neighbour searches"),
             race_searches, "throng-sim bench neighbours dense --steps 100");
    add_race(bench.subcommand("auto", "--backend auto beside both fixed choices"), race_backends,
             "throng-sim bench auto flock3d --policy looped --steps 2000");
    add_size_race(bench.subcommand("ants", "Ants that dig in hills, beside a tenth as many"),
                  race_colonies, {.scene = {.agents = 150000}, .steps = 300, .warm_up = 600},
                  "throng-sim bench ants --agents 150000 --threads 2");
    add_size_race(
        bench.subcommand("brains", "A scripted flock, beside a tenth of it and the native one"),
        race_brains, {.scene = {.agents = 100000}, .steps = 100, .warm_up = 60},
        "throng-sim bench brains --agents 100000 --threads 2");
}

}  // namespace throng
