// throng-sim bench neighbours and bench auto: one scene run in several ways, which take turns.

#include "tools/commands.h"
#include "tools/crowd/scene_runner.h"
#include "tools/progress.h"

namespace throng {
namespace {

/// Enough steps at a time that refilling the caches after another's turn counts for little.
constexpr int kStepsInTurn = 10;

struct Options {
    SceneOptions scene;
    BackendChoice backend;
    int steps = 100;
    bool json = false;
};

struct Entrant {
    std::string name;
    SceneOptions scene;
    BackendChoice backend;
};

/// Gives each entrant's summary under its name.
Result<Json> race(const std::vector<Entrant>& entrants, const Options& options) {
    std::vector<SceneRunner> runners;
    for (const Entrant& entrant : entrants) {
        auto runner = SceneRunner::start(entrant.scene, entrant.backend);
        THRONG_TRY(runner);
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
        std::vector<Agent> agents;
        const auto summary = runners[index].summary(agents);
        THRONG_TRY(summary);
        results[entrants[index].name] = *summary;
        if (!options.json) {
            fmt::print("{}: ", entrants[index].name);
            print_summary(*summary);
        }
    }
    return results;
}

void conclude(Json results, const Options& options, const std::string& key, double ratio) {
    results[key] = ratio;
    if (options.json) {
        print_json(results);
    } else {
        fmt::print("{}: {:.2f}\n", key, ratio);
    }
}

double speed_of(const Json& results, const std::string& name) {
    return results.at(name).at("steps_per_second").get<double>();
}

Result<void> race_searches(const Options& options) {
    std::vector<Entrant> entrants;
    for (const std::string& search : neighbour_search_names()) {
        entrants.push_back({search, options.scene, options.backend});
        entrants.back().scene.neighbours = search;
    }
    const auto results = race(entrants, options);
    THRONG_TRY(results);
    conclude(*results, options, "occlusion_over_grid",
             speed_of(*results, "occlusion") / speed_of(*results, "grid"));
    return {};
}

Result<void> race_backends(const Options& options) {
    std::vector<Entrant> entrants;
    for (const char* backend : {"simd", "vulkan", "auto"}) {
        entrants.push_back({backend, options.scene, options.backend});
        entrants.back().backend.backend = backend;
    }
    const auto results = race(entrants, options);
    THRONG_TRY(results);
    conclude(*results, options, "auto_over_best",
             speed_of(*results, "auto") /
                 std::max(speed_of(*results, "simd"), speed_of(*results, "vulkan")));
    return {};
}

void add_race(Command command, Result<void> (*run)(const Options&), const std::string& example) {
    const auto options = std::make_shared<Options>();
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
}

}  // namespace throng
