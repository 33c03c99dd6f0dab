#include "proxy/planning/allocation.h"

#include <algorithm>
#include <array>
#include <map>

namespace throng {
namespace {

/// One number for each aim, compared in that order. Less is better.
struct Cost {
    std::array<int64_t, 4> parts{};

    Cost& add(const Cost& other, int64_t times) {
        for (size_t aim = 0; aim < parts.size(); ++aim) {
            parts[aim] += times * other.parts[aim];
        }
        return *this;
    }
    bool operator<(const Cost& other) const { return parts < other.parts; }
};

/// Room for one agent.
struct Slot {
    std::optional<size_t> demand;  ///< Empty for staying idle.
    int64_t worth = 0;
};

// The sets of slots that can be filled together form a matroid. So the greatest sum of any worths
// that rise with importance also fills the most important slots first, and the first two aims need
// only one number.
std::vector<Slot> make_slots(const std::vector<Demand>& demands, int agents) {
    // By importance: the required places are round 0, and each further holder comes a round later.
    std::map<std::pair<int, int>, std::vector<size_t>> tiers;
    for (size_t index = 0; index < demands.size(); ++index) {
        const Demand& demand = demands[index];
        const int places = std::min(demand.places, agents);
        for (int holder = 1; holder <= (demand.open ? agents : places); ++holder) {
            tiers[{-std::max(holder - places, 0), demand.priority}].push_back(index);
        }
    }
    std::vector<Slot> slots;
    auto worth = static_cast<int64_t>(tiers.size());
    for (auto tier = tiers.rbegin(); tier != tiers.rend(); ++tier, --worth) {
        for (const size_t demand : tier->second) {
            slots.push_back({demand, worth});
        }
    }
    slots.resize(slots.size() + agents);
    return slots;
}

/// The Hungarian method: agents are seated one by one along the cheapest chain of displacements.
/// Potentials keep the costs of those chains from being negative.
class Seating {
public:
    Seating(const std::vector<Slot>& slots, const Aptitudes& aptitudes)
        : slots_(slots),
          aptitudes_(aptitudes),
          holders_(slots.size() + 1),
          agent_potentials_(aptitudes.size()),
          slot_potentials_(slots.size() + 1) {}

    void seat(size_t agent) {
        const size_t door = slots_.size();
        holders_[door] = agent;
        reach_.assign(door + 1, std::nullopt);
        came_from_.assign(door + 1, door);
        visited_.assign(door + 1, false);
        size_t slot = door;
        while (holders_[slot]) {
            slot = extend_from(slot);
        }
        for (; slot != door; slot = came_from_[slot]) {
            holders_[slot] = holders_[came_from_[slot]];
        }
    }

    const std::optional<size_t>& holder(size_t slot) const { return holders_[slot]; }

private:
    std::optional<Cost> cost_of(size_t agent, const Slot& slot) const {
        if (!slot.demand) {
            return Cost();
        }
        const auto& aptitude = aptitudes_[agent][*slot.demand];
        if (!aptitude) {
            return std::nullopt;
        }
        return Cost{
            {-slot.worth, -aptitude->preference, aptitude->load, aptitude->holds_it ? -1 : 0}};
    }

    /// Lets the holder of `from` look for another slot, and gives the nearest one not yet visited.
    /// There always is one, since everyone may idle.
    size_t extend_from(size_t from) {
        visited_[from] = true;
        const size_t agent = *holders_[from];
        std::optional<size_t> nearest;
        for (size_t slot = 0; slot < slots_.size(); ++slot) {
            if (visited_[slot]) {
                continue;
            }
            if (auto cost = cost_of(agent, slots_[slot])) {
                cost->add(agent_potentials_[agent], -1).add(slot_potentials_[slot], -1);
                if (!reach_[slot] || *cost < *reach_[slot]) {
                    reach_[slot] = cost;
                    came_from_[slot] = from;
                }
            }
            if (reach_[slot] && (!nearest || *reach_[slot] < *reach_[*nearest])) {
                nearest = slot;
            }
        }
        const Cost step = *reach_[*nearest];
        for (size_t slot = 0; slot < visited_.size(); ++slot) {
            if (visited_[slot]) {
                agent_potentials_[*holders_[slot]].add(step, 1);
                slot_potentials_[slot].add(step, -1);
            } else if (reach_[slot]) {
                reach_[slot]->add(step, -1);
            }
        }
        return *nearest;
    }

    const std::vector<Slot>& slots_;
    const Aptitudes& aptitudes_;
    std::vector<std::optional<size_t>> holders_;  ///< The last is the newcomer's way in.
    std::vector<Cost> agent_potentials_;
    std::vector<Cost> slot_potentials_;
    std::vector<std::optional<Cost>> reach_;
    std::vector<size_t> came_from_;
    std::vector<bool> visited_;
};

}  // namespace

std::vector<std::optional<size_t>> allocate(const std::vector<Demand>& demands,
                                            const Aptitudes& aptitudes) {
    const std::vector<Slot> slots = make_slots(demands, static_cast<int>(aptitudes.size()));
    Seating seating(slots, aptitudes);
    for (size_t agent = 0; agent < aptitudes.size(); ++agent) {
        seating.seat(agent);
    }
    std::vector<std::optional<size_t>> chosen(aptitudes.size());
    for (size_t slot = 0; slot < slots.size(); ++slot) {
        if (const auto& agent = seating.holder(slot)) {
            chosen[*agent] = slots[slot].demand;
        }
    }
    return chosen;
}

}  // namespace throng
