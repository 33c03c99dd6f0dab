#include "sim/scene/scene_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "shared/log.h"

namespace throng {

void add_backend_options(Command& command, BackendChoice& choice) {
    command.choice("--backend", choice.backend, {"auto", "scalar", "simd", "vulkan"},
                   "What simulates the crowd; auto times SIMD and Vulkan, and moves to the faster");
    command.number("--threads", choice.threads, 1, 256, "For the SIMD back end");
    command.choice("--policy", choice.policy, {"initial", "looped"},
                   "When auto times them. Without it: looped, but never on a software driver");
    command.choice("--heuristic", choice.heuristic, {"mean", "best"},
                   "Which step time auto compares");
    command.number("--discard-steps", choice.discard_steps, 0, 1000000,
                   "Before auto's first trial");
    command.number("--initial-steps", choice.initial_steps, 1, 1000000,
                   "On each, in the first trial");
    command.number("--loop-steps", choice.loop_steps, 1, 100000000, "Between trials, at least");
    command.number("--trial-steps", choice.trial_steps, 1, 1000000, "On each, in later trials");
}

void add_scene_options(Command& command, SceneOptions& options) {
    command
        .text("scene", options.scene, "SCENE",
              fmt::format("A .toml or .fl file, or one of {}",
                          fmt::join(Scene::built_in_names(), ", ")))
        .required();
    command.number("--agents", options.agents, 0, kMaxAgents, "In place of the scene's number");
    options.seed_flag = command.number("--seed", options.seed,
                                       "Decides where the agents start and how they wander");
    command.choice("--neighbours", options.neighbours, neighbour_search_names(),
                   "In place of the scene's search");
}

Result<LoadedScene> load_scene(const SceneOptions& options,
                               std::vector<std::filesystem::path>* opened) {
    const std::vector<std::string>& searches = neighbour_search_names();
    SceneOverrides overrides;
    if (options.agents >= 0) {
        overrides.agents = options.agents;
    }
    if (options.seed_flag && options.seed_flag->given()) {
        overrides.seed = options.seed;
    }
    if (const auto found = std::find(searches.begin(), searches.end(), options.neighbours);
        found != searches.end()) {
        overrides.neighbours = static_cast<NeighbourSearch>(found - searches.begin());
    }
    auto scene = Scene::find(options.scene, overrides, opened);
    THRONG_TRY(scene);
    for (const std::string& warning : scene->warnings) {
        log::warning("{}", warning);
    }
    return load_scene(std::move(*scene), options.scene);
}

}  // namespace throng
