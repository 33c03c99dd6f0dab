#include "tools/crowd/scene_runner.h"

#include "shared/bytes.h"
#include "sim/brain/world/brain_scene.h"
#include "sim/colony/colony_state.h"
#include "sim/crowd/adaptive_crowd.h"
#include "sim/crowd/flock_statistics.h"
#include "sim/crowd/snapshot.h"
#include "sim/gpu/gpu.h"

namespace throng {
namespace {

Json describe_colony(const Flock& flock, const CrowdSnapshot& state) {
    const ColonyState colony(flock, state.memory);
    const FoodTotals food = colony.food(state.agents);
    const std::vector<std::string>& names = flock.scene().colony->machine.states;
    std::vector<int> counts(names.size());
    for (const Agent& ant : state.agents) {
        ++counts[colony.pose_of(ant).state];
    }
    Json states;
    for (size_t index = 0; index < names.size(); ++index) {
        states[names[index]] = counts[index];
    }
    return {{"food_left", food.left},
            {"food_carried", food.carried},
            {"food_stored", food.stored},
            {"dug_cubic_metres", colony.dug_volume()},
            {"states", states}};
}

/// How many others a LoopBin would visit.
double mean_bin_mates(const brain::World& world, std::span<const Agent> agents) {
    std::vector<int> counts(size_t{1} * world.bins[0] * world.bins[1] * world.bins[2]);
    for (const Agent& agent : agents) {
        ++counts[agent.spare & kBinMask];
    }
    double mates = 0;
    for (const int count : counts) {
        mates += 1.0 * count * (std::min(count, world.bin_size) - 1);
    }
    return mates / std::max(static_cast<double>(agents.size()), 1.0);
}

}  // namespace

Result<SceneRunner> SceneRunner::start(const SceneOptions& scene, const BackendChoice& backend) {
    auto loaded = load_scene(scene);
    THRONG_TRY(loaded);
    const auto options = choose_backend(backend);
    THRONG_TRY(options);
    return start(std::move(*loaded), *options);
}

Result<SceneRunner> SceneRunner::start(LoadedScene loaded, const CrowdOptions& backend) {
    auto run = SceneRun::start(std::move(loaded), backend);
    THRONG_TRY(run);
    return SceneRunner(std::move(*run), backend.gpu ? backend.gpu->name() : "");
}

void SceneRunner::restart_clock() {
    untimed_seconds_ = run_.seconds();
    untimed_steps_ = crowd().steps();
}

Result<Json> SceneRunner::summary() {
    const auto hash = crowd().hash();
    THRONG_TRY(hash);
    const auto state = state_of(crowd());
    THRONG_TRY(state);
    const double rate = steps_per_second();
    const FlockScene& scene = run_.scene().flock;
    // A density field has cells, and no neighbours. Ants feel theirs as clumps.
    const FlockStatistics measures =
        scene.brains
            ? FlockStatistics{.mean_neighbours = mean_bin_mates(*scene.brains, state->agents)}
        : scene.field || scene.colony ? FlockStatistics()
                                      : measure_flock(crowd().flock(), state->agents);
    Json json{{"hash", to_hex(*hash)},
              {"agents", scene.agents},
              {"steps", crowd().steps()},
              {"backend", name_of(crowd().backend())},
              {"device", crowd().backend() == Backend::Vulkan ? device_ : "CPU"},
              {"agent_steps_per_second", rate * scene.agents},
              {"steps_per_second", rate},
              {"mean_neighbours", measures.mean_neighbours},
              {"polarisation", measures.polarisation},
              {"local_polarisation", measures.local_polarisation},
              {"nearest_neighbour_metres", measures.nearest_neighbour_metres}};
    if (scene.colony) {
        json.update(describe_colony(crowd().flock(), *state));
    }
    if (measures.recall) {
        json["recall"] = *measures.recall;
    }
    if (const auto* adaptive = dynamic_cast<const AdaptiveCrowd*>(&crowd())) {
        json["backend_moves"] = adaptive->moves();
    }
    return json;
}

void print_summary(const Json& summary) {
    const auto number = [&](const char* key) { return summary.at(key).get<double>(); };
    const auto text = [&](const char* key) { return summary.at(key).get<std::string>(); };
    fmt::print("{} agents after {} steps: hash {}\n", summary.at("agents").dump(),
               summary.at("steps").dump(), text("hash"));
    if (number("mean_neighbours") > 0 && number("nearest_neighbour_metres") == 0) {
        fmt::print("{:.1f} neighbours each\n", number("mean_neighbours"));
    } else if (number("mean_neighbours") > 0) {
        fmt::print(
            "{:.1f} neighbours each, the nearest at {:.3f} m; polarisation {:.2f}, locally "
            "{:.2f}\n",
            number("mean_neighbours"), number("nearest_neighbour_metres"), number("polarisation"),
            number("local_polarisation"));
    }
    if (summary.contains("states")) {
        fmt::print(
            "food: {} left, {} carried, {} in the nests; {:.0f} cubic metres dug\nstates: {}\n",
            summary.at("food_left").dump(), summary.at("food_carried").dump(),
            summary.at("food_stored").dump(), number("dug_cubic_metres"),
            summary.at("states").dump());
    }
    if (summary.contains("recall")) {
        fmt::print("the matrix finds {:.1f}% of them\n", 100 * number("recall"));
    }
    fmt::print("{:.1f} steps, or {:.2f} million agent-steps, a second ({} on {})\n",
               number("steps_per_second"), number("agent_steps_per_second") / 1e6, text("backend"),
               text("device"));
}

}  // namespace throng
