#include "sim/scene/arena_wildlife.h"

#include <fmt/format.h>

#include "shared/toml_table.h"
#include "sim/arena/arena.h"
#include "sim/brain/world/brain_scene.h"
#include "sim/scene/fl/fl_reader.h"

namespace throng {
namespace {

constexpr int kBirdsPerAnt = 16;
/// See brain::World::most_cost.
constexpr int64_t kMostCostInMatch = 1 << 29;

constexpr const char* kColonies =
#include "arena-ants.toml.inc"
    ;

FlockScene colonies(int ants, uint64_t seed) {
    const auto metres = [](int32_t centimetres) { return centimetres / 100.0; };
    std::string text = fmt::format("{}[world]\nwidth = {}\ndepth = {}\n", kColonies,
                                   metres(arena::kSize.x), metres(arena::kSize.y));
    for (const auto& [centre, radius] : arena::kPillars) {
        text += fmt::format("[[obstacle]]\nshape = 'cylinder'\nat = [{}, {}]\nsize = {}\n",
                            metres(centre.x), metres(centre.y), metres(2 * radius));
    }
    auto file = TomlTable::parse(text, "arena-ants.toml");
    return Scene::read(*file, {}, {ants, seed})->flock;
}

FlockScene with_species(FlockScene birds, std::vector<Species> all) {
    // The arena's birds are slower the less they see, and so must their fears be.
    const Fixed pace = birds.cruise_speed / 5;
    for (Species& species : all) {
        for (Fixed* acceleration : {&species.fear, &species.follow_leader, &species.repulsion}) {
            *acceleration = *acceleration * pace;
        }
    }
    birds.species = std::move(all);
    return birds;
}

}  // namespace

FlockScene arena_wildlife(const std::string& model, int agents, uint64_t seed) {
    if (model == "ants") {
        return colonies(agents, seed);
    }
    FlockScene birds = arena::flock(agents, seed);
    if (model == "wildlife") {
        birds.companion = std::make_shared<const FlockScene>(colonies(agents / kBirdsPerAnt, seed));
    } else if (model == "matrix" || model == "occlusion") {
        birds.neighbours = model == "matrix" ? NeighbourSearch::Matrix : NeighbourSearch::Occlusion;
    } else if (model == "species") {
        return with_species(birds, Scene::find(model, {agents, seed})->flock.species);
    } else if (model != "flock") {
        FlockScene borrowed = Scene::find(model, {agents, seed})->flock;
        borrowed.size = {birds.size.x, birds.size.y, 0};
        return borrowed;
    }
    return birds;
}

Result<Flock> arena_scene(ByteView pack, uint64_t seed) {
    const auto files = ScenePack::decode(pack);
    THRONG_TRY(files);
    auto scene =
        fl::read_scene(files->files.front().first, fl::SceneFiles::in_pack(*files), {.seed = seed});
    THRONG_TRY(scene);
    FlockScene& flock = scene->flock;
    const auto world = std::make_shared<brain::World>(*flock.brains);
    const FixedVec3 arena_size = arena::flock(0, 0).size;
    const int32_t floor = world->ground.shown
                              ? std::clamp(world->ground.level, world->low[1], world->high[1])
                              : world->low[1];
    world->origin = {(world->low[0] + world->high[0] - arena_size.x.raw()) / 2, floor,
                     (world->low[2] + world->high[2] + arena_size.y.raw()) / 2};
    world->most_cost = kMostCostInMatch;
    return Flock::compile({.agents = flock.agents,
                           .seed = seed,
                           .steps_per_second = arena::kCrowdStepsPerSecond,
                           .size = {arena_size.x, arena_size.y,
                                    std::max(Fixed::from_raw(world->high[1] - floor), Fixed(1))},
                           .sight = flock.sight,
                           .personal_space = flock.personal_space,
                           .contact_range = flock.contact_range,
                           .brains = world});
}

}  // namespace throng
