#include "tools/ants/experiments.h"

#include <numeric>

#include "sim/colony/colony_state.h"
#include "sim/crowd/crowd.h"
#include "sim/scene/scene.h"

namespace throng {
namespace {

void drop_pheromones(FlockScene& /*scene*/, ColonyScene& colony) {
    colony.reward = colony.base_deposit = 0;
}

void open_lanes(FlockScene& /*scene*/, ColonyScene& colony) {
    for (SteeringScene& steering : colony.steering) {
        if (steering.kind == kFlow && steering.weight == 0) {
            steering.weight = Fixed::ratio(1, 5);
        }
    }
}

void put_separation_first(FlockScene& /*scene*/, ColonyScene& colony) {
    for (SteeringScene& separation : colony.steering) {
        for (const SteeringScene& seek : colony.steering) {
            if (separation.kind == kSeparate && seek.kind == kSeek) {
                separation.priority = std::max(separation.priority, seek.priority + 1);
            }
        }
    }
}

Result<std::unique_ptr<Crowd>> start(const FlockScene& scene) {
    const auto flock = Flock::compile(scene);
    THRONG_TRY(flock);
    return make_crowd(*flock, {Backend::Simd});
}

}  // namespace

const std::vector<Experiment>& foraging_experiments() {
    static const std::vector<Experiment> all{
        {"default", [](FlockScene&, ColonyScene&) {}},
        {"no pheromones", drop_pheromones},
        {"reward 0", [](FlockScene&, ColonyScene& colony) { colony.reward = 0; }},
        {"reward 50", [](FlockScene&, ColonyScene& colony) { colony.reward = 50; }},
        {"no evaporation", [](FlockScene&, ColonyScene& colony) { colony.persistence = 1; }},
        {"100 ants", [](FlockScene& scene, ColonyScene&) { scene.agents = 100; }},
        {"flow fields", open_lanes},
        {"separation first", put_separation_first}};
    return all;
}

FlockScene changed_by(const Experiment& experiment, FlockScene scene) {
    const auto colony = std::make_shared<ColonyScene>(*scene.colony);
    experiment.change(scene, *colony);
    scene.colony = colony;
    return scene;
}

Result<Harvest> forage(const FlockScene& scene, int steps) {
    const auto started = start(scene);
    THRONG_TRY(started);
    Crowd& crowd = **started;
    int64_t all = 0;
    for (const FoodScene& food : scene.colony->foods) {
        all += food.amount;
    }
    Harvest harvest{{0}, std::vector<std::optional<int>>(scene.colony->foods.size())};
    std::vector<int32_t> memory;
    for (int sample = 1; sample <= steps / Harvest::kStepsPerSample; ++sample) {
        for (int step = 0; step < Harvest::kStepsPerSample && harvest.stored.back() < all; ++step) {
            THRONG_TRY(crowd.step());
        }
        THRONG_TRY(crowd.read_memory(memory));
        const FoodTotals totals = ColonyState(crowd.flock(), memory).food({});
        harvest.stored.push_back(std::reduce(totals.stored.begin(), totals.stored.end()));
        for (size_t food = 0; food < totals.left.size(); ++food) {
            if (totals.left[food] == 0 && !harvest.emptied[food]) {
                harvest.emptied[food] = sample;
            }
        }
    }
    return harvest;
}

Result<double> short_bridge_share(uint64_t seed, int steps, bool with_pheromones, bool mirrored) {
    const auto change = [&](FlockScene& scene, ColonyScene& colony) {
        if (!with_pheromones) {
            drop_pheromones(scene, colony);
        }
        for (Point& vertex : colony.terrain.ground.vertices) {
            vertex.y = mirrored ? scene.size.y.raw() - vertex.y : vertex.y;
        }
    };
    const auto started =
        start(changed_by({"", change}, Scene::find("bridges", {.seed = seed})->flock));
    THRONG_TRY(started);
    Crowd& crowd = **started;
    const FlockParams& world = crowd.flock().params();
    std::vector<Agent> ants;
    std::vector<bool> was_east(world.agents);
    std::array<int, 2> passed{};
    for (int step = 0; step < steps; ++step) {
        THRONG_TRY(crowd.step());
        if (3 * step < 2 * steps || step % 10 != 0) {
            continue;
        }
        THRONG_TRY(crowd.read(ants));
        for (const Agent& ant : ants) {
            const bool east = ant.x >= world.size_x / 2;
            if (was_east[ant.id] && !east && (ant.spare >> kLoadedShift & 1) != 0) {
                ++passed[(ant.y < world.size_y / 2) != mirrored ? 1 : 0];
            }
            was_east[ant.id] = east;
        }
    }
    return 1.0 * passed[1] / std::max(passed[0] + passed[1], 1);
}

}  // namespace throng
