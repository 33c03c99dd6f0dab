#include "sim/crowd/flock_statistics.h"

#include "sim/crowd/cpu/neighbours.h"
#include "sim/crowd/models/crowd_model.h"

namespace throng {
namespace {

struct Headings {
    std::array<double, 3> sum{};
    int count = 0;

    void add(const Agent& agent) {
        const double speed = std::max(
            std::sqrt(agent.vx * agent.vx + agent.vy * agent.vy + agent.vz * agent.vz), 1.0);
        sum = {sum[0] + agent.vx / speed, sum[1] + agent.vy / speed, sum[2] + agent.vz / speed};
        ++count;
    }
    double polarisation() const { return std::hypot(sum[0], sum[1], sum[2]) / std::max(count, 1); }
};

bool are_close_in_matrix(const CrowdModel& model, const Agent& a, const Agent& b) {
    const ModelParams& matrix = model.plan().params;
    int first = model.slot_of(a);
    int second = model.slot_of(b);
    for (const int side : {matrix.columns, matrix.rows, matrix.layers}) {
        if (std::abs(first % side - second % side) > matrix.reach) {
            return false;
        }
        first /= side;
        second /= side;
    }
    return true;
}

}  // namespace

FlockStatistics measure_flock(const Flock& flock, std::span<const Agent> agents) {
    const bool in_matrix = flock.scene().neighbours == NeighbourSearch::Matrix;
    const NeighbourFinder finder(flock, agents);
    Headings all;
    FlockStatistics sums;
    double recalled = 0;
    double accompanied = 0;
    for (const Agent& agent : agents) {
        if (agent.id % (agents.size() / kStatisticsSample + 1) != 0) {
            continue;
        }
        Headings near;
        double nearest = INFINITY;
        finder.for_each_near(agent, [&](const Agent& other) {
            const auto square = [](double value) { return value * value; };
            near.add(other);
            nearest = std::min(nearest, square(other.x - agent.x) + square(other.y - agent.y) +
                                            square(other.z - agent.z));
            recalled += in_matrix && are_close_in_matrix(*flock.model(), agent, other) ? 1 : 0;
        });
        all.add(agent);
        sums.mean_neighbours += near.count;
        if (near.count > 0) {
            near.add(agent);
            ++accompanied;
            sums.local_polarisation += near.polarisation();
            sums.nearest_neighbour_metres += std::sqrt(nearest) * flock.metres_per_unit();
        }
    }
    return {sums.mean_neighbours / std::max(all.count, 1), all.polarisation(),
            sums.local_polarisation / std::max(accompanied, 1.0),
            sums.nearest_neighbour_metres / std::max(accompanied, 1.0),
            in_matrix
                ? std::optional(sums.mean_neighbours > 0 ? recalled / sums.mean_neighbours : 1)
                : std::nullopt};
}

}  // namespace throng
