#include "proxy/planning/planner.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "proxy/planning/allocation.h"
#include "proxy/planning/team.h"

namespace throng {
namespace {

int64_t in_thousandths(double value) {
    return std::isnan(value) ? 0 : std::llround(std::clamp(value, -1e9, 1e9) * 1000);
}

/// Plans that name the same role share its holders.
void add_demands(const TeamProgram& program, const Plan& plan, ByName<Demand>& demands) {
    ByName<int> places;
    for (const Plan::Need& need : plan.needs) {
        Demand& demand = demands[need.role];
        demand = {program.roles.at(need.role).priority,
                  std::max(demand.places, ++places[need.role]), demand.open || need.open};
    }
}

void run_before_hooks(const TeamProgram& program, const ByName<Demand>& demands,
                      const PlannerHooks& hooks, Beliefs& beliefs) {
    std::set<std::string, IgnoringCase> done;
    for (const auto& [role, demand] : demands) {
        const auto hook = hooks.before.find(program.roles.at(role).before);
        if (hook != hooks.before.end() && done.insert(hook->first).second) {
            hook->second(beliefs);
        }
    }
}

double preference_for(const std::string& agent, const Role& role, const PlannerHooks& hooks,
                      const Beliefs& beliefs) {
    if (const auto hook = hooks.preference.find(role.preference); hook != hooks.preference.end()) {
        return hook->second(agent, beliefs);
    }
    const auto* rating = single<double>(beliefs.find({role.preference, agent}));
    return rating != nullptr ? *rating : 0;
}

}  // namespace

Intentions deliberate(const TeamProgram& program, Beliefs& beliefs, const Intentions& current,
                      const PlannerHooks& hooks) {
    Intentions next;
    ByName<Demand> demands;
    for (const Plan& plan : program.plans) {
        const bool running = std::count(current.plans.begin(), current.plans.end(), plan.name) > 0;
        if ((running || plan.precondition.holds(beliefs)) && !plan.postcondition.holds(beliefs)) {
            next.plans.push_back(plan.name);
            add_demands(program, plan, demands);
        }
    }
    run_before_hooks(program, demands, hooks, beliefs);

    const Team team = team_of(beliefs);
    std::vector<std::string> roles;
    std::vector<Demand> listed;
    Aptitudes aptitudes(team.members.size());
    for (const auto& [role, demand] : demands) {
        roles.push_back(role);
        listed.push_back(demand);
        for (size_t member = 0; member < team.members.size(); ++member) {
            const std::string& agent = team.members[member];
            const auto held = current.roles.find(agent);
            auto& aptitude = aptitudes[member].emplace_back();
            if (const auto load = team.load_of(agent, role)) {
                aptitude = {
                    in_thousandths(preference_for(agent, program.roles.at(role), hooks, beliefs)),
                    in_thousandths(*load), held != current.roles.end() && held->second == role};
            }
        }
    }
    const auto chosen = allocate(listed, aptitudes);
    for (size_t member = 0; member < chosen.size(); ++member) {
        if (chosen[member]) {
            next.roles[team.members[member]] = roles[*chosen[member]];
            --listed[*chosen[member]].places;
        }
    }
    for (size_t role = 0; role < roles.size(); ++role) {
        next.unfilled.insert(next.unfilled.end(), std::max(listed[role].places, 0), roles[role]);
    }
    return next;
}

}  // namespace throng
