#include "sim/crowd/cpu/neighbours.h"

#include "sim/crowd/cpu/cell_grid.h"

namespace throng {

void for_each_neighbour(const Flock& flock, std::span<const Agent> agents,
                        const std::function<void(int id, int neighbour)>& visit) {
    ScalarRules rules = rules_between_steps(flock.params());
    const auto position = [&](const Agent& agent) { return rules.motion_of(agent).position; };
    std::vector<int32_t> cells(agents.size());
    std::transform(agents.begin(), agents.end(), cells.begin(),
                   [&](const Agent& agent) { return rules.cell_of(position(agent)); });
    CellGrid grid(flock.params());
    grid.sort(cells);
    for (const Agent& agent : agents) {
        grid.for_each_candidate(rules, position(agent), [&](int32_t place) {
            const Agent& other = agents[grid.order()[place]];
            if (other.id != agent.id && rules.in_sight((position(other) >> kLatticeShift) -
                                                       (position(agent) >> kLatticeShift))) {
                visit(agent.id, other.id);
            }
        });
    }
}

double mean_neighbours(const Flock& flock, std::span<const Agent> agents) {
    uint64_t pairs = 0;
    for_each_neighbour(flock, agents, [&](int, int) { ++pairs; });
    return agents.empty() ? 0 : static_cast<double>(pairs) / static_cast<double>(agents.size());
}

}  // namespace throng
