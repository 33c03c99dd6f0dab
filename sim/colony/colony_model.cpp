#include "sim/colony/colony_model.h"

#include <cstddef>
#include <cstring>

#include "shared/random.h"
#include "shared/trigonometry.h"
#include "sim/colony/guides.h"

namespace throng {
namespace {

constexpr int64_t kCell = 1 << kSightShift;
constexpr int kMostWalked = 32767;
constexpr size_t kMaxNumbers = size_t{1} << 27;

int clamped(int64_t value, int64_t low, int64_t high) {
    return static_cast<int>(std::clamp(value, low, high));
}

int marks_of(const Flock& flock, Fixed metres, int most) {
    return clamped(flock.length(metres) / (1 << kMarkShift), -most, most);
}

/// The share of a period such that `steps` of them leave what a period of seconds would.
int lasting_share(Fixed persistence, int steps) {
    const auto power = [](int64_t share, int times) {
        int64_t left = int64_t{1} << 46;
        for (int time = 0; time < times; ++time) {
            left = left * share >> 16;
        }
        return left;
    };
    int low = 0;
    for (int bit = Fixed::kOne; bit > 0; bit /= 2) {
        const bool fits = low + bit <= Fixed::kOne &&
                          power(low + bit, steps) <= power(persistence.raw(), kEvaporationPeriod);
        low += fits ? bit : 0;
    }
    return persistence == 0 ? 0 : low;
}

Site site_at(const GroundFinder::Walker& walker, int radius) {
    const ScalarRules::Vec mark = walker.position >> kMarkShift;
    return {mark.x, mark.y, mark.z, std::max(radius, 1)};
}

}  // namespace

const MachineVocabulary& ColonyScene::vocabulary() {
    static const MachineVocabulary words = [] {
        MachineVocabulary made{.inputs = kAntInputs,
                               .actions = {"take", "drop", "reward", "lay", "dig", "turn"},
                               .max_states = kMaxAntStates};
        for (const char* name :
             {"loaded", "food", "at_food", "home", "trail", "soft", "tunnel", "spent"}) {
            made.tests.push_back({name, [bit = made.tests.size()](size_t input) {
                                      return (input >> bit & 1) != 0;
                                  }});
        }
        return made;
    }();
    return words;
}

ColonyModel::ColonyModel(const Flock& flock)
    : scene_(flock.scene().colony),
      nests_(scene_->nests, flock.params().agents),
      first_agents_(flock.params().agents),
      first_ants_(first_agents_.size() * kAntSize) {
    plan_.family = ModelFamily::Colony;
    plan_.table.resize(sizeof params_ / sizeof(int32_t));
}

ModelResult ColonyModel::make(const Flock& flock) {
    const std::shared_ptr<ColonyModel> model(new ColonyModel(flock));
    THRONG_TRY(model->set_habits(flock));
    model->set_trails(flock);
    model->add_machine();
    model->add_behaviours(flock);
    const FlockParams& world = flock.params();
    auto terrain = Terrain::bake(model->scene_->terrain, flock.scene().sight,
                                 {world.size_x, world.size_y, world.size_z}, model->plan_.table);
    THRONG_TRY(terrain);
    model->terrain_ = std::move(*terrain);
    THRONG_TRY(model->place_on_ground(flock));
    THRONG_TRY(model->add_foods());
    for (size_t guide = 0; guide < model->scene_->guides.size(); ++guide) {
        THRONG_TRY(model->add_guide(flock, guide));
    }
    THRONG_TRY(model->lay_out_passes());
    return model;
}

Result<void> ColonyModel::set_habits(const Flock& flock) {
    const ColonyScene& scene = *scene_;
    const int rate = flock.scene().steps_per_second;
    if (scene.speed <= 0 || flock.speed(scene.speed) > kMaxComponent) {
        return bad_input("the ants' speed must lie between 0 and {:.4g} m/s",
                         flock.scene().speed_limit());
    }
    params_.speed = clamped(flock.speed(scene.speed), 16, kMaxComponent);
    params_.max_force = clamped(flock.force(scene.max_acceleration), 1, kMaxWeight);
    params_.smoothing = clamped(
        256 * int64_t{Fixed::kOne} / std::max(int64_t{scene.turn_seconds.raw()} * rate, int64_t{1}),
        1, 256);
    params_.stride = clamped(flock.length(scene.length), 256, 16 * kCell);
    params_.jitter = clamped(scene.wander_jitter.scaled(256) / (360 * rate), 0, 128);
    params_.personal_space = clamped(flock.length(scene.personal_space) >> kLatticeShift, 1, 128);
    // Rounding must not hide what is straight behind from an ant that sees all round.
    params_.view_cosine = scene.view_cosine == -1 ? -4 * kUnit : scene.view_cosine.scaled(kUnit);
    params_.smell = marks_of(flock, scene.smell, 1 << 17);
    params_.dig_radius = clamped(flock.length(scene.dig_radius) >> kDistanceShift, 128, kFarthest);
    params_.dig_pace = clamped(scene.dig_pace.scaled(256), 1, 256);
    for (int angle = 0; angle < 256; ++angle) {
        params_.sines[angle] = sine_of(angle * kFullTurn / 256).scaled(kUnit);
    }
    return {};
}

void ColonyModel::set_trails(const Flock& flock) {
    const ColonyScene& scene = *scene_;
    const auto walked = [&](Fixed metres) {
        return clamped(flock.length(metres) * 4 / params_.speed, 1, kMostWalked);
    };
    params_.deposit = clamped((scene.base_deposit + scene.reward).scaled(kTrailScale), 0, 1 << 14);
    params_.falloff = walked(scene.falloff);
    params_.trail_length = walked(scene.trail_length);
    params_.faintest = clamped(scene.faintest.scaled(kTrailScale), 1, kStrongestTrail);
    params_.lasting = lasting_share(scene.persistence, flock.scene().steps_per_second);
}

void ColonyModel::add_machine() {
    const StateMachine& machine = scene_->machine;
    std::vector<int32_t>& table = plan_.table;
    params_.state_count = static_cast<int>(machine.states.size());
    params_.row_length = StateMachine::row_length(kAntInputs);
    params_.machine = static_cast<int>(table.size());
    table.insert(table.end(), machine.map.begin(), machine.map.end());
    params_.actions = static_cast<int>(table.size());
    table.insert(table.end(), machine.actions.begin(), machine.actions.end());
}

void ColonyModel::add_behaviours(const Flock& flock) {
    std::vector<SteeringScene> steering = scene_->steering;
    std::stable_sort(steering.begin(), steering.end(),
                     [](const auto& a, const auto& b) { return a.priority > b.priority; });
    for (const SteeringScene& one : steering) {
        const int first = one.kind == kWander ? clamped(one.extent.scaled(kUnit), 0, 4 * kUnit)
                          : one.kind == kFlow ? one.flow
                          : one.kind == kAvoid
                              ? clamped((flock.length(one.extent) + kCell / 2) / kCell, 1, 6)
                              : marks_of(flock, one.extent, 16383);
        if (one.weight > 0) {
            params_.aligns |= one.kind == kAlign ? 1 : 0;
            params_.behaviours[params_.behaviour_count++] = {
                one.kind,
                static_cast<int>(one.states),
                clamped(one.weight.scaled(256), 1, 16 * 256),
                one.target,
                one.range > 0 ? std::max(marks_of(flock, one.range, 1 << 18), 1) : 0,
                first,
                marks_of(flock, one.aside, 16383)};
        }
    }
}

Result<void> ColonyModel::place_on_ground(const Flock& flock) {
    GroundFinder ground(flock.params(), terrain_, plan_.table);
    if (!ground.nearest({})) {
        return bad_input("there is no ground to walk on inside the world");
    }
    const auto units_of = [&](const FixedVec3& place) {
        return Point{flock.length(place.x), flock.length(place.y), flock.length(place.z)};
    };
    const auto land = [&](const Landmark& mark) {
        return *(mark.has_height ? ground.nearest(units_of(mark.place))
                                 : ground.below(units_of(mark.place)));
    };
    for (const NestScene& nest : scene_->nests) {
        const GroundFinder::Walker entrance = land(nest.at);
        params_.nests[params_.nest_count] = site_at(entrance, marks_of(flock, nest.radius, 16383));
        params_.leaders[params_.nest_count] = nests_.first_of(params_.nest_count);
        hatch(flock, ground, params_.nest_count++, entrance);
    }
    for (const FoodScene& food : scene_->foods) {
        params_.foods[params_.food_count++] =
            site_at(land(food.at), marks_of(flock, food.radius, 16383));
    }
    for (const GuideScene& guide : scene_->guides) {
        std::vector<Point>& points = guide_points_.emplace_back();
        for (const Landmark& mark : guide.points) {
            const Point place = units_of(mark.place);
            const int64_t z = mark.has_height ? place.z : land(mark).position.z;
            points.push_back(Point{place.x, place.y, z} >> kMarkShift);
        }
    }
    return {};
}

void ColonyModel::hatch(const Flock& flock, GroundFinder& ground, size_t nest,
                        const GroundFinder::Walker& entrance) {
    const std::vector<int> cells =
        ground.cells_around(point_of(entrance.position), flock.length(scene_->nests[nest].spread));
    SurfaceRules rules{rules_between_steps(flock.params()), terrain_.params};
    for (int id = nests_.first_of(nest); id < nests_.first_of(nest + 1); ++id) {
        Random random(flock.scene().seed ^ uint64_t(id) << 40);
        const auto within = [&](int reach) {
            return Point{random.between(-reach, reach), random.between(-reach, reach),
                         random.between(-reach, reach)};
        };
        GroundFinder::Walker ant = entrance;
        if (!cells.empty()) {
            const Point centre = terrain_.centre_of(cells[random.below(cells.size())]);
            ant = ground.settle(centre).value_or(entrance);
            const Point aside = point_of(rules.part_across(vec_of(within(kCell / 2)), ant.up));
            ant = ground.settle(point_of(ant.position) + aside).value_or(ant);
        }
        const auto trait = [&](Fixed variation) {
            const int most = clamped(variation.scaled(128), 0, 112);
            return 128 + random.between(-most, most);
        };
        const auto heading = rules.resized(rules.part_across(vec_of(within(kUnit)), ant.up), kUnit);
        const auto velocity = rules.scaled(heading, params_.speed / 2, kUnitShift);
        first_agents_[id] = rules.agent_of(id, {ant.position, velocity});
        first_agents_[id].spare = static_cast<int>(nest) << kKindShift;
        int32_t* numbers = &first_ants_[size_t{1} * id * kAntSize];
        numbers[kAntHeading] = rules.packed_direction(heading);
        numbers[kAntUp] = rules.packed_direction(ant.up);
        numbers[kAntProgress] = random.between(0, 65535) | kMostWalked << 16;
        numbers[kAntTraits] = (ant.height >> kDistanceShift) << 24 | trait(scene_->vary_size);
        numbers[kAntTraits] |= trait(scene_->vary_mass) << 8;
        numbers[kAntTraits] |= trait(scene_->vary_speed) << 16;
    }
}

Result<void> ColonyModel::add_foods() {
    std::vector<Piece> places;
    std::vector<int64_t> ranges;
    for (const Site& food : std::span(params_.foods, params_.food_count)) {
        places.push_back({{food.x, food.y, food.z}, {food.x, food.y, food.z}});
        ranges.push_back(food.radius + params_.smell);
    }
    const auto lists = add_nearby_lists(terrain_, places, ranges, false, plan_.table);
    if (!lists) {
        return lists.error().within("the smell of food");
    }
    params_.foods_nearby = *lists;
    return {};
}

Result<void> ColonyModel::add_guide(const Flock& flock, size_t number) {
    const GuideScene& scene = scene_->guides[number];
    Guide& guide = params_.guides[number];
    if (scene.image) {
        guide.pieces = add_flow_image(*scene.image, terrain_, flock.params(), plan_.table);
        return {};
    }
    int64_t range = 0;
    for (const Behaviour& behaviour : std::span(params_.behaviours, params_.behaviour_count)) {
        if (behaviour.target == static_cast<int>(number)) {
            range = std::max<int64_t>(range, behaviour.range > 0 ? behaviour.range : INT32_MAX);
        }
    }
    const std::vector<Piece> pieces = pieces_of(scene, guide_points_[number]);
    guide.pieces = add_pieces(pieces, plan_.table);
    guide.count = static_cast<int>(pieces.size());
    const int64_t length = int64_t{plan_.table.end()[-1]} + plan_.table.end()[-2];
    if (scene.speed > 0) {
        guide.speed = clamped(flock.speed(scene.speed), 1, kMaxComponent);
        guide.lap = clamped((length << kMarkShift) / guide.speed, 1, INT32_MAX / guide.speed);
    }
    const auto lists =
        add_nearby_lists(terrain_, pieces, std::vector(pieces.size(), range), true, plan_.table);
    if (!lists) {
        return lists.error().within(fmt::format("the guide '{}'", scene.name));
    }
    guide.nearby = *lists;
    return {};
}

Result<void> ColonyModel::lay_out_passes() {
    const auto ants = static_cast<int>(first_agents_.size());
    const int trails = params_.nest_count * terrain_.stored_cells();
    params_.food_left = ants * kAntSize;
    params_.stores = params_.food_left + params_.food_count;
    params_.trails = params_.stores + params_.nest_count;
    terrain_.params.dug = params_.trails + trails;
    plan_.work_size = plan_.memory_size = terrain_.params.dug + terrain_.params.soft_corners;
    params_.clumps = terrain_.stored_cells();
    params_.requests = params_.clumps + ants * kClumpSize;
    params_.movers = params_.requests + 2 * params_.food_count;
    plan_.cells_size = params_.movers + (kMaxNests + kMaxGuides) * kMoverSize;
    if (plan_.table.size() > kMaxNumbers) {
        return bad_input("the terrain and the guides need more than {} MiB", kMaxNumbers * 4 >> 20);
    }
    params_.leader_list = offsetof(ColonyParams, leaders) / sizeof(int);
    params_.nest_list = offsetof(ColonyParams, nests) / sizeof(int);
    params_.food_list = offsetof(ColonyParams, foods) / sizeof(int);
    params_.sine_list = offsetof(ColonyParams, sines) / sizeof(int);
    params_.terrain = terrain_.params;
    std::memcpy(plan_.table.data(), &params_, sizeof params_);

    plan_.passes = {{kClearCells}};
    if (params_.lasting < Fixed::kOne) {
        plan_.passes.push_back({kColonyEvaporate, trails / kEvaporationPeriod});
    }
    if (!scene_->guides.empty()) {
        plan_.passes.push_back({kColonyQuarry, static_cast<int>(scene_->guides.size())});
    }
    plan_.passes.insert(
        plan_.passes.end(),
        {{kColonyCensus, ants}, {kColonyStep, ants}, {kColonyHandOut, params_.food_count}});
    return {};
}

bool ColonyModel::is_state(std::span<const Agent> agents) const {
    return std::all_of(agents.begin(), agents.end(), [this](const Agent& ant) {
        return ant.spare >> kKindShift == nests_.kind_of(ant.id) &&
               std::max(ant.spare & 31, ant.spare >> kPreviousShift & 31) < params_.state_count;
    });
}

std::vector<int32_t> ColonyModel::first_memory() const {
    std::vector<int32_t> memory = first_ants_;
    for (const FoodScene& food : scene_->foods) {
        memory.push_back(food.amount);
    }
    memory.resize(plan_.memory_size);
    return memory;
}

// Any bits make an ant.
bool ColonyModel::is_memory(std::span<const int32_t> memory) const {
    const auto all_within = [&](size_t first, size_t end, int most) {
        return std::all_of(memory.begin() + first, memory.begin() + end,
                           [most](int32_t number) { return number >= 0 && number <= most; });
    };
    return all_within(params_.food_left, params_.trails, 1 << 30) &&
           all_within(params_.trails, params_.terrain.dug, kStrongestTrail) &&
           all_within(params_.terrain.dug, memory.size(), kFarthest + kDugOffset);
}

}  // namespace throng
