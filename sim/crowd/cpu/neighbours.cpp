#include "sim/crowd/cpu/neighbours.h"

namespace throng {

NeighbourFinder::NeighbourFinder(const Flock& flock, std::span<const Agent> agents)
    : params_(flock.params()), agents_(agents), grid_(params_) {
    ScalarRules rules = rules_between_steps(params_);
    std::vector<int32_t> cells(agents.size());
    std::transform(agents.begin(), agents.end(), cells.begin(), [&](const Agent& agent) {
        return rules.cell_of(rules.motion_of(agent).position);
    });
    grid_.sort(cells);
}

void NeighbourFinder::for_each_near(const Agent& agent,
                                    const std::function<void(const Agent&)>& visit) const {
    ScalarRules rules = rules_between_steps(params_);
    const ScalarRules::Vec position = rules.motion_of(agent).position;
    grid_.for_each_candidate(rules, position, [&](int32_t place) {
        const Agent& other = agents_[grid_.order()[place]];
        if (other.id != agent.id &&
            rules.in_sight((rules.motion_of(other).position >> kLatticeShift) -
                           (position >> kLatticeShift))) {
            visit(other);
        }
    });
}

}  // namespace throng
