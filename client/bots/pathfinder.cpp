#include "client/bots/pathfinder.h"

#include <queue>

#include "client/bots/perception.h"

namespace throng {
namespace {

constexpr float kCell = SwarmMap::kCellMetres;
constexpr float kClearance = Tank::kRadius + 0.4F;
/// A straight line is taken where it costs no more than this times the way over the grid.
constexpr float kStraightTolerance = 1.02F;

const std::array<bool, SwarmMap::kCells>& pillar_cells() {
    static const auto cells = [] {
        std::array<bool, SwarmMap::kCells> blocked{};
        for (int cell = 0; cell < SwarmMap::kCells; ++cell) {
            const Vec2 centre = SwarmMap::centre_of(cell);
            blocked[cell] = arena::blocked(centre, centre, kClearance + 1);
        }
        return blocked;
    }();
    return cells;
}

class Search {
public:
    Search(Vec2 from, const SwarmMap* swarms) : from_(from), swarms_(swarms) {}

    /// In metres at full speed. Infinite if a pillar is in the way.
    float straight_cost(Vec2 to) const {
        // A tank that touches a pillar, or a flag that lies against one, is inside the clearance.
        const Vec2 inset =
            (to - from_).direction() * std::min(kClearance, (to - from_).length() / 2);
        if (arena::blocked(from_ + inset, to - inset, Tank::kRadius)) {
            return INFINITY;
        }
        const float length = (to - from_).length();
        const int steps = 1 + static_cast<int>(length / kCell);
        float sum = 0;
        for (int step = 0; step < steps; ++step) {
            const float share = (static_cast<float>(step) + 0.5F) / static_cast<float>(steps);
            sum += cost_in(SwarmMap::cell_at(from_ + (to - from_) * share));
        }
        return length * sum / static_cast<float>(steps);
    }

    Vec2 waypoint_to(Vec2 goal) {
        const int start = SwarmMap::cell_at(from_);
        const int end = SwarmMap::cell_at(goal);
        explore(start, end);
        if (start == end || straight_cost(goal) <= (reached_[end] + kCell) * kStraightTolerance) {
            return goal;
        }
        int cell = end;
        while (came_from_[cell] != start &&
               straight_cost(SwarmMap::centre_of(cell)) > reached_[cell] * kStraightTolerance) {
            cell = came_from_[cell];
        }
        return SwarmMap::centre_of(cell);
    }

private:
    /// Of one metre.
    float cost_in(int cell) const {
        const bool seen =
            swarms_ != nullptr && (SwarmMap::centre_of(cell) - from_).length() < kSightRange;
        return seen ? 1 / swarms_->pace_in(cell) : 1;
    }

    // Pillars are costly rather than closed, so that there is a path from and to anywhere.
    void explore(int start, int end) {
        using Open = std::pair<float, int>;
        std::priority_queue<Open, std::vector<Open>, std::greater<>> open;
        std::array<bool, SwarmMap::kCells> closed{};
        reached_.fill(INFINITY);
        reached_[start] = (SwarmMap::centre_of(start) - from_).length() * cost_in(start);
        came_from_[start] = start;
        for (open.emplace(0, start); open.top().second != end;) {
            const int cell = open.top().second;
            open.pop();
            if (std::exchange(closed[cell], true)) {
                continue;
            }
            for (const Vec2 side :
                 {Vec2{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
                const int next = SwarmMap::cell_at(SwarmMap::centre_of(cell) + side * kCell);
                const float cost = reached_[cell] + side.length() * kCell * cost_in(next) +
                                   (pillar_cells()[next] ? 100.0F : 0);
                if (cost < reached_[next]) {
                    reached_[next] = cost;
                    came_from_[next] = cell;
                    open.emplace(cost + least_cost(next, end), next);
                }
            }
        }
    }

    static float least_cost(int from, int to) {
        const Vec2 apart = SwarmMap::centre_of(to) - SwarmMap::centre_of(from);
        const float longer = std::max(std::abs(apart.x), std::abs(apart.y));
        return longer + 0.4143F * std::min(std::abs(apart.x), std::abs(apart.y));
    }

    Vec2 from_;
    const SwarmMap* swarms_;
    std::array<float, SwarmMap::kCells> reached_{};
    std::array<int, SwarmMap::kCells> came_from_{};
};

}  // namespace

Vec2 next_waypoint(Vec2 from, Vec2 goal, const SwarmMap* swarms) {
    Search search(from, swarms);
    const bool open = search.straight_cost(goal) <= (goal - from).length() * kStraightTolerance;
    return open ? goal : search.waypoint_to(goal);
}

}  // namespace throng
