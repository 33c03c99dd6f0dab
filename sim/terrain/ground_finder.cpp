#include "sim/terrain/ground_finder.h"

namespace throng {
namespace {

constexpr int kCell = 1 << kSightShift;
constexpr int kSettlingRounds = 6;

TerrainParams with_dug_first(TerrainParams params) {
    params.dug = 0;
    return params;
}

}  // namespace

GroundFinder::GroundFinder(const FlockParams& world, const Terrain& terrain,
                           std::span<const int32_t> table)
    : terrain_(terrain),
      undug_params_(with_dug_first(terrain.params)),
      undug_(terrain.params.soft_corners),
      rules_{rules_between_steps(world), undug_params_, table.data(), undug_.data()} {}

SurfaceRules::Footing GroundFinder::footing_at(const Point& point) {
    return rules_.footing_at(vec_of(point), rules_.cell_under(vec_of(point)));
}

bool GroundFinder::is_free(int cell) {
    return cell >= kBrickCells && (rules_.obstacle_in(cell) & 255) >= kBlocked;
}

std::optional<GroundFinder::Walker> GroundFinder::settle(const Point& point) {
    Point place = point;
    for (int round = 0; round < kSettlingRounds; ++round) {
        const SurfaceRules::Footing footing = footing_at(place);
        const int missing = kRideHeight - footing.height;
        const ScalarRules::Vec up = rules_.resized(footing.slope, kUnit);
        if (!rules_.is_in_world(vec_of(place)) || !is_free(rules_.cell_under(vec_of(place))) ||
            rules_.largest_of(up) == 0) {
            break;
        }
        if (std::abs(missing) <= kMaxSettling) {
            return Walker{vec_of(place), rules_.no_vector(), up, footing.height};
        }
        place = place + point_of(up) * missing / kUnit;
    }
    return std::nullopt;
}

std::optional<GroundFinder::Walker> GroundFinder::nearest(const Point& point) {
    std::vector<std::pair<int64_t, int>> bricks;
    for (int brick = 1; brick < terrain_.params.bricks; ++brick) {
        const Point first = terrain_.bricks[brick] * kCell;
        const Box box{first, first + Point::all(kCell << kBrickShift)};
        bricks.emplace_back((box.nearest_to(point) - point).squared(), brick);
    }
    std::make_heap(bricks.begin(), bricks.end(), std::greater());
    std::optional<Walker> best;
    int64_t least = INT64_MAX;
    for (; !bricks.empty() && bricks.front().first < least; bricks.pop_back()) {
        const int first = bricks.front().second * kBrickCells;
        for (int cell = first; cell < first + kBrickCells; ++cell) {
            const Point centre = terrain_.centre_of(cell);
            const auto found =
                footing_at(centre).height >= kCell * 3 / 4 ? settle(centre) : std::nullopt;
            if (found && (point_of(found->position) - point).squared() < least) {
                least = (point_of(found->position) - point).squared();
                best = found;
            }
        }
        std::pop_heap(bricks.begin(), bricks.end(), std::greater());
    }
    return best;
}

std::optional<GroundFinder::Walker> GroundFinder::below(const Point& point) {
    Point place{point.x, point.y, rules_.params.size_z - 1};
    for (; place.z >= 0; place.z -= kCell / 4) {
        if (rules_.cell_under(vec_of(place)) >= kBrickCells &&
            footing_at(place).height <= kRideHeight) {
            const auto found = settle(place);
            return found ? found : nearest(place);
        }
    }
    return nearest({point.x, point.y, rules_.params.size_z - 1});
}

// Neighbouring centres are a cell apart, so two that are both three quarters of a cell from the
// ground lie on the same side of it.
std::vector<int> GroundFinder::cells_around(const Point& start, int64_t radius) {
    std::vector<bool> seen(terrain_.stored_cells());
    std::vector<int> reached{rules_.cell_under(vec_of(start))};
    std::vector<int> cells;
    seen[reached.front()] = true;
    for (size_t next = 0; next < reached.size(); ++next) {
        const Point place = terrain_.place_of(reached[next]);
        const int own_height = footing_at(terrain_.centre_of(reached[next])).height;
        if (own_height >= kCell * 3 / 4 && own_height < kCell * 7 / 4) {
            cells.push_back(reached[next]);
        }
        for (const Point& side :
             {Point{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}) {
            const int cell = rules_.cell_at(vec_of(place + side));
            if (seen[cell] || !is_free(cell)) {
                continue;
            }
            seen[cell] = true;
            const Point centre = terrain_.centre_of(cell);
            const int height = footing_at(centre).height;
            if (height >= kCell * 3 / 4 && height < kCell * 5 / 2 &&
                (centre - start).squared() <= radius * radius) {
                reached.push_back(cell);
            }
        }
    }
    return cells;
}

}  // namespace throng
