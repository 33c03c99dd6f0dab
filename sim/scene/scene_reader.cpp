// Scene::read(), and its tables for flocks and density fields.

#include "shared/text.h"
#include "shared/toml_table.h"
#include "sim/crowd/rules/layout.h"
#include "sim/scene/colony_reader.h"
#include "sim/scene/machines_reader.h"
#include "sim/scene/scene.h"
#include "sim/scene/scene_values.h"

namespace throng {
namespace {

constexpr int kFormatVersion = 1;
/// Velocities are integers, so the faster the steps, the coarser the accelerations.
constexpr int kMaxStepsPerSecond = 60;

enum class Model { Flock, Density, Machines, Ants };

void read_world(TomlTable world, Model model, FlockScene& scene) {
    scene.sight = read_fixed(world, model == Model::Flock ? "sight" : "cell",
                             model == Model::Ants ? 1 : scene.sight, 0.01, 1000);
    if (world.has("width")) {
        scene.size.x = read_fixed(world, "width", 1, 0.01, kMaxSceneLength);
        scene.size.y = read_fixed(world, "depth", scene.size.x, 0.01, kMaxSceneLength);
        scene.size.z = model == Model::Flock || model == Model::Ants
                           ? read_fixed(world, "height", 0, 0, kMaxSceneLength)
                           : 0;
        refuse_keys(world, {"dimensions", "agents_in_sight"}, "is for a world without a 'width'");
        return;
    }
    refuse_keys(world, {"depth", "height"}, "needs a 'width' too");
    // The world grows with the crowd. In thousandths of a sight radius:
    const int dimensions =
        model == Model::Flock ? static_cast<int>(world.integer("dimensions", 2, 2, 3)) : 2;
    const int64_t in_sight = read_fixed(world, "agents_in_sight", 20, 0.01, 10000).scaled(1000);
    const int64_t ball = dimensions == 2 ? 3141593 : 4188790205;
    const int64_t side = integer_root(std::max(scene.agents, 32) * ball / in_sight, dimensions) *
                         (dimensions == 2 ? 31623 : 10000) / 1000;
    const Fixed metres =
        Fixed::from_raw(std::min(side * scene.sight.raw() / 1000, int64_t{INT32_MAX}));
    scene.size = {metres, metres, dimensions == 2 ? 0 : metres};
}

void read_flock(TomlTable flock, FlockScene& scene) {
    scene.view_cosine = read_view_cosine(flock).value_or(scene.view_cosine);
    const auto read_all = [&](std::initializer_list<std::pair<const char*, Fixed*>> keys,
                              double low, double high) {
        for (const auto& [key, value] : keys) {
            *value = read_fixed(flock, key, *value, low, high);
        }
    };
    read_all({{"personal_space", &scene.personal_space}, {"contact_range", &scene.contact_range}},
             scene.sight.to_double() / 16, scene.sight.to_double());
    read_all({{"min_speed", &scene.min_speed},
              {"cruise_speed", &scene.cruise_speed},
              {"max_speed", &scene.max_speed}},
             0, legible(scene.speed_limit()));
    read_all({{"separation", &scene.separation},
              {"alignment", &scene.alignment},
              {"cohesion", &scene.cohesion},
              {"wall_avoidance", &scene.wall_avoidance},
              {"wander", &scene.wander},
              {"max_acceleration", &scene.max_acceleration}},
             0, legible(scene.acceleration_limit()));
    scene.neighbours =
        static_cast<NeighbourSearch>(flock.choice("neighbours", neighbour_search_names(), 0));
    scene.matrix_radius =
        static_cast<int>(flock.integer("matrix_radius", scene.matrix_radius, 1, kMaxMatrixRadius));
    scene.occlusion_density = static_cast<int>(
        flock.integer("occlusion_density", scene.occlusion_density, 1, kMaxAgents));
}

Species read_species(TomlTable& table, const FlockScene& scene) {
    table.require("name");
    const std::string name = table.text("name");
    for (const Species& other : scene.species) {
        if (lower_case(other.name) == lower_case(name)) {
            table.reject("name", fmt::format("the name '{}' is taken", name));
        }
    }
    const double strongest = legible(scene.acceleration_limit());
    return {.name = name,
            .share = static_cast<int>(table.integer("share", 1, 1, kMaxAgents)),
            .separation = read_fixed(table, "separation", 1, 0, 100),
            .alignment = read_fixed(table, "alignment", 1, 0, 100),
            .cohesion = read_fixed(table, "cohesion", 1, 0, 100),
            .fear = read_fixed(table, "fear", 0, 0, strongest),
            .follow_leader = read_fixed(table, "follow_leader", 0, 0, strongest),
            .repulsion = read_fixed(table, "repulsion", 0, 0, strongest),
            .view_cosine = read_view_cosine(table)};
}

DensityField read_field(TomlTable table) {
    const DensityField usual;
    return {.cohesion = read_fixed(table, "cohesion", usual.cohesion, 0, kMaxFieldGain),
            .separation = read_fixed(table, "separation", usual.separation, 0, kMaxFieldGain),
            .alignment = read_fixed(table, "alignment", usual.alignment, 0, kMaxFieldGain),
            .flow = read_fixed(table, "flow", usual.flow, 0, 1),
            .reach = static_cast<int>(table.integer("reach", usual.reach, 1, kMaxFieldReach))};
}

Scene::Roamer read_stimulus(TomlTable& table, const FlockScene& scene) {
    table.require("radius");
    table.require("pull");
    const auto place = [&](const char* key, Fixed size) {
        return read_fixed(table, key, size / 2, -kMaxSceneLength, 2 * kMaxSceneLength);
    };
    const Fixed radius = read_fixed(table, "radius", 1, 0.01, kMaxSceneLength);
    const double strongest = legible(scene.acceleration_limit());
    return {
        {.position = {place("x", scene.size.x), place("y", scene.size.y), place("z", scene.size.z)},
         .radius = radius,
         .pull = read_fixed(table, "pull", 0, -strongest, strongest),
         .core = read_fixed(table, "core", 0, 0, radius.to_double())},
        read_fixed(table, "orbit", 0, 0, kMaxSceneLength),
        std::max(read_fixed(table, "orbit_seconds", 20, 0.1, 3600).scaled(scene.steps_per_second),
                 1)};
}

}  // namespace

Result<Scene> Scene::read(TomlTable& file, const std::filesystem::path& folder,
                          const SceneOverrides& overrides) {
    if (file.has("version")) {
        THRONG_TRY(file.check_version(kFormatVersion));
    }
    const auto model =
        static_cast<Model>(file.choice("model", {"flock", "density", "machines", "ants"}, 0));
    Scene scene;
    FlockScene& flock = scene.flock;
    flock.agents = overrides.agents.value_or(static_cast<int>(
        file.integer("agents", model == Model::Ants ? 1000 : 50000, 0, kMaxAgents)));
    flock.seed = overrides.seed.value_or(file.integer("seed", 1, 0, INT64_MAX));
    flock.steps_per_second =
        static_cast<int>(file.integer("steps_per_second", 20, 1, kMaxStepsPerSecond));
    TomlTable world = file.table("world");
    if (model == Model::Ants && !world.has("width")) {
        world.reject("width", "ants need a 'width' in [world]");
    }
    read_world(world, model, flock);
    flock.scale_to_sight();
    Result<void> other_files;
    if (model == Model::Flock) {
        refuse_keys(file, {"density"}, R"(needs model = "density")");
        refuse_keys(file, {"machines", "kind", "label"}, R"(needs model = "machines")");
        refuse_keys(file, {"ants", "nest", "food", "ground", "steering"},
                    R"(needs model = "ants")");
        read_flock(file.table("flock"), flock);
        for (TomlTable& table : file.tables("species")) {
            flock.species.push_back(read_species(table, flock));
            if (flock.species.size() > kMaxKinds) {
                table.reject("name", fmt::format("a flock has at most {} species", kMaxKinds));
                break;
            }
        }
    } else if (model == Model::Density) {
        flock.field = read_field(file.table("density"));
    } else if (model == Model::Ants) {
        other_files = read_colony(file, folder, flock);
    } else {
        other_files = read_machine_world(file, folder, flock);
    }
    for (TomlTable& table : file.tables("stimulus")) {
        scene.roamers.push_back(read_stimulus(table, flock));
        if (scene.roamers.size() > kMaxStimuli) {
            table.reject("radius", fmt::format("a scene has at most {} stimuli", kMaxStimuli));
        }
    }
    if (!file.has("model") && !file.has("agents") && !file.has("world") && !file.has("flock") &&
        !file.has("species")) {
        file.reject("agents", "a scene needs 'agents', 'model', [world], [flock] or [[species]]");
    }
    // A reader that stops at a broken file leaves keys unread, which are not unknown for that.
    THRONG_TRY(other_files ? file.finish() : file.first_bad_value());
    THRONG_TRY(other_files);
    flock.neighbours = overrides.neighbours.value_or(flock.neighbours);
    return scene;
}

}  // namespace throng
