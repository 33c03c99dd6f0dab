#include "sim/scene/colony_reader.h"

#include "shared/text.h"
#include "sim/colony/colony_scene.h"
#include "sim/scene/scene_values.h"
#include "sim/scene/steering_reader.h"
#include "sim/scene/terrain_reader.h"

namespace throng {
namespace {

constexpr int kMaxFoodAmount = 4000000;

/// What ants do unless a scene says otherwise.
constexpr const char* kUsualHabits =
#include "ant-habits.toml.inc"
    ;

Fixed in_cells(const FlockScene& scene, int64_t hundredths) {
    return Fixed::from_raw(std::min<int64_t>(scene.sight.raw() * hundredths / 100,
                                             nearest_fixed(kMaxSceneLength).raw()));
}

void read_ants(TomlTable table, const FlockScene& scene, ColonyScene& colony) {
    const double cell = scene.sight.to_double();
    const int rate = std::min(scene.steps_per_second, 20);
    colony.speed = read_fixed(table, "speed", in_cells(scene, 15 * rate), scene.speed_limit() / 100,
                              legible(scene.speed_limit()));
    colony.max_acceleration =
        read_fixed(table, "max_acceleration", in_cells(scene, 5 * rate * rate), 0,
                   legible(scene.acceleration_limit()));
    colony.length = read_fixed(table, "length", in_cells(scene, 90), cell / 16, cell * 8);
    colony.personal_space =
        read_fixed(table, "personal_space", in_cells(scene, 80), cell / 16, cell);
    colony.view_cosine = read_view_cosine(table).value_or(colony.view_cosine);
    colony.smell = read_fixed(table, "smell", in_cells(scene, 400), 0, legible(64 * cell));
    colony.turn_seconds = read_fixed(table, "turn_seconds", colony.turn_seconds, 0, 10);
    colony.wander_jitter = read_fixed(table, "wander_jitter", colony.wander_jitter, 0, 10000);
    colony.vary_size = read_fixed(table, "vary_size", colony.vary_size, 0, 0.8);
    colony.vary_mass = read_fixed(table, "vary_mass", colony.vary_mass, 0, 0.8);
    colony.vary_speed = read_fixed(table, "vary_speed", colony.vary_speed, 0, 0.8);
    colony.dig_radius =
        read_fixed(table, "tunnel_radius", in_cells(scene, 225), 2 * cell, 3 * cell);
    colony.dig_pace = read_fixed(table, "dig_pace", colony.dig_pace, 0.01, 1);
}

void read_pheromone(TomlTable table, const FlockScene& scene, ColonyScene& colony) {
    const double longest =
        legible(std::max(colony.speed.to_double(), 0.001) * 8000 / scene.steps_per_second);
    const auto way = [&](const char* key, int cells) {
        return read_fixed(
            table, key, std::min(in_cells(scene, 100 * cells), nearest_fixed(longest)), 0, longest);
    };
    colony.base_deposit = read_fixed(table, "base", colony.base_deposit, 0, 100);
    colony.reward = read_fixed(table, "reward", colony.reward, 0, 150);
    colony.falloff = way("falloff", 10);
    colony.trail_length = way("length", 400);
    colony.persistence = read_fixed(table, "persistence", colony.persistence, 0, 1);
    colony.faintest = read_fixed(table, "faintest", colony.faintest, 0.01, 10000);
}

Landmark read_at(TomlTable& table, const FlockScene& scene) {
    const std::vector<double> at = table.numbers("at", 2, 3, -kMaxSceneLength, kMaxSceneLength);
    return at.empty() ? Landmark{{scene.size.x / 2, scene.size.y / 2}}
                      : landmark_from(table, "at", at, scene);
}

void read_sites(TomlTable& file, const FlockScene& scene, ColonyScene& colony) {
    const double widest = legible(500 * scene.sight.to_double());
    for (TomlTable& table : file.tables("nest")) {
        const Fixed radius = read_fixed(table, "radius", in_cells(scene, 250), 0, widest);
        colony.nests.push_back({read_at(table, scene),
                                static_cast<int>(table.integer("share", 1, 1, kMaxAgents)), radius,
                                read_fixed(table, "spread", radius * 2, 0, kMaxSceneLength)});
    }
    if (colony.nests.empty()) {
        colony.nests.push_back({{{scene.size.x / 2, scene.size.y / 2}},
                                1,
                                in_cells(scene, 250),
                                in_cells(scene, 500)});
    }
    for (TomlTable& table : file.tables("food")) {
        table.require("at");
        colony.foods.push_back({read_at(table, scene),
                                static_cast<int>(table.integer("amount", 1000, 0, kMaxFoodAmount)),
                                read_fixed(table, "radius", in_cells(scene, 200), 0, widest)});
    }
    if (colony.nests.size() > kMaxNests) {
        file.reject("nest", fmt::format("a scene has at most {} nests", kMaxNests));
    }
    if (colony.foods.size() > kMaxFoods) {
        file.reject("food", fmt::format("a scene has at most {} foods", kMaxFoods));
    }
}

Result<void> read_machine(TomlTable table, const std::filesystem::path& folder,
                          ColonyScene& colony) {
    auto machines = read_machines(table, folder, ColonyScene::vocabulary());
    THRONG_TRY(machines);
    if (machines->size() > 1) {
        table.reject(table.has("file") ? "file" : "text", "ants follow one machine, not several");
    }
    colony.machine = machines->empty() ? StateMachine() : std::move(machines->front());
    return {};
}

}  // namespace

Result<void> read_colony(TomlTable& file, const std::filesystem::path& folder, FlockScene& scene) {
    const auto colony = std::make_shared<ColonyScene>();
    scene.colony = colony;
    read_ants(file.table("ants"), scene, *colony);
    read_pheromone(file.table("pheromone"), scene, *colony);
    read_sites(file, scene, *colony);
    TomlTable usual = *TomlTable::parse(kUsualHabits, "ant-habits.toml");
    THRONG_TRY(
        read_machine((file.has("machines") ? file : usual).table("machines"), folder, *colony));
    THRONG_TRY(read_guides(file, folder, scene, *colony));
    if (!file.has("machines")) {
        read_steering(usual, scene, *colony);
        THRONG_TRY(usual.finish());
    }
    read_steering(file, scene, *colony);
    auto terrain = read_terrain(file, folder, scene);
    THRONG_TRY(terrain);
    colony->terrain = std::move(*terrain);
    if (scene.size.z == 0) {
        scene.size.z = height_over(colony->terrain, scene.sight);
    }
    return {};
}

}  // namespace throng
