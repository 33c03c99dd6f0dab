#include "sim/colony/colony_state.h"

#include "sim/terrain/surface_net.h"

namespace throng {
namespace {

Float3 unit_of(const Point& direction) {
    constexpr int kLength = 1 << 24;
    const Point unit = direction.resized(kLength);
    const auto part = [](int64_t value) { return static_cast<float>(value) / kLength; };
    return {part(unit.x), part(unit.y), part(unit.z)};
}

}  // namespace

ColonyState::ColonyState(const Flock& flock, std::span<const int32_t> memory)
    : flock_(flock), model_(*colony_of(flock)), memory_(memory) {
    THRONG_ASSERT(memory.size() >= model_.plan().memory_size);
}

// None of the rules that this class calls writes to the memory.
SurfaceRules ColonyState::rules() const {
    return {rules_between_steps(flock_.params()), model_.params().terrain,
            model_.plan().table.data(), const_cast<int32_t*>(memory_.data())};
}

Float3 ColonyState::metres_of(const Point& position) const {
    const auto metres = [this](int64_t units) {
        return static_cast<float>(static_cast<double>(units) * flock_.metres_per_unit());
    };
    return {metres(position.x), metres(position.y), metres(position.z)};
}

std::pair<Float3, Float3> ColonyState::foot_and_up(const Point& position) const {
    const auto footing = rules().footing_at(vec_of(position), rules().cell_under(vec_of(position)));
    const Point up = point_of(footing.slope) == Point{} ? Point{0, 0, 1} : point_of(footing.slope);
    return {metres_of(position - up.resized(footing.height)), unit_of(up)};
}

AntPose ColonyState::pose_of(const Agent& agent) const {
    const auto numbers = memory_.subspan(size_t{1} * agent.id * kAntSize, kAntSize);
    const Point up = point_of(rules().unpacked_direction(numbers[kAntUp]));
    const Point heading = point_of(rules().unpacked_direction(numbers[kAntHeading]));
    const int height = (numbers[kAntTraits] >> 24 & 255) << kDistanceShift;
    return {.id = agent.id,
            .nest = agent.spare >> kKindShift,
            .state = agent.spare & 31,
            .loaded = (agent.spare >> kLoadedShift & 1) != 0,
            .foot = metres_of(Point{agent.x, agent.y, agent.z} - up.resized(height)),
            .forward = unit_of(cross(cross(up, heading), up)),
            .up = unit_of(up),
            .phase = static_cast<float>(numbers[kAntProgress] & 255) / 256,
            .length = static_cast<float>(model_.scene().length.to_double() *
                                         (numbers[kAntTraits] & 255) / 128)};
}

FoodTotals ColonyState::food(std::span<const Agent> agents) const {
    const ColonyParams& colony = model_.params();
    const auto from = [this](int at) { return memory_.begin() + at; };
    return {{from(colony.food_left), from(colony.stores)},
            std::count_if(agents.begin(), agents.end(),
                          [](const Agent& ant) { return (ant.spare >> kLoadedShift & 1) != 0; }),
            {from(colony.stores), from(colony.trails)}};
}

std::vector<TrailSpot> ColonyState::trails() const {
    const ColonyParams& colony = model_.params();
    const int cells = model_.terrain().stored_cells();
    std::vector<TrailSpot> spots;
    for (int index = 0; index < colony.nest_count * cells; ++index) {
        if (const int amount = memory_[colony.trails + index]; amount >= colony.faintest) {
            const auto [foot, up] = foot_and_up(model_.terrain().centre_of(index % cells));
            spots.push_back({foot, up, index / cells,
                             static_cast<float>(amount) / static_cast<float>(colony.faintest)});
        }
    }
    return spots;
}

double ColonyState::dug_volume() const {
    const TerrainParams& terrain = model_.params().terrain;
    SurfaceRules surface = rules();
    int corners = 0;
    for (int corner = 0; corner < terrain.soft_corners; ++corner) {
        corners += surface.undug_distance(corner) < 0 && surface.soft_distance(corner) >= 0;
    }
    return corners * std::pow(flock_.scene().sight.to_double(), 3);
}

std::vector<Float3> ColonyState::soft_surface() const {
    const TerrainParams& terrain = model_.params().terrain;
    SurfaceRules surface = rules();
    std::vector<Float3> corners;
    for (const SoftBox& box : std::span(terrain.boxes, terrain.box_count)) {
        std::vector<int> distances(size_t{1} * box.columns * box.rows * box.layers);
        for (size_t index = 0; index < distances.size(); ++index) {
            distances[index] = surface.soft_distance(box.first + static_cast<int>(index));
        }
        const Point origin = Point{box.x, box.y, box.z} * (1 << kSightShift);
        for (const Point& corner :
             surface_net(distances, {box.columns, box.rows, box.layers}, 1 << kSightShift)) {
            corners.push_back(metres_of(origin + corner));
        }
    }
    return corners;
}

std::pair<Float3, Float3> ColonyState::ground_at(const Site& site) const {
    return foot_and_up(Point{site.x, site.y, site.z} * (1 << kMarkShift));
}

Float3 colour_of_nest(int nest) {
    const auto channel = [nest](int shift) {
        return static_cast<float>(kNestColours[nest] >> shift & 255) / 255;
    };
    return {channel(16), channel(8), channel(0)};
}

}  // namespace throng
