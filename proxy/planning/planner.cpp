#include "proxy/planning/planner.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "proxy/planning/allocation.h"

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

double rating_of(const std::string& agent, const Role& role, const Preference& preference,
                 const Beliefs& beliefs) {
    if (role.preference.empty()) {
        return 0;
    }
    if (const auto rated =
            preference ? preference(role.preference, agent, beliefs) : std::nullopt) {
        return *rated;
    }
    const auto* rating = single<double>(beliefs.find({role.preference, agent}));
    return rating != nullptr ? *rating : 0;
}

}  // namespace

bool is_among(const Plan& plan, const std::vector<std::string>& names) {
    return std::find(names.begin(), names.end(), plan.name) != names.end();
}

Beliefs initial_beliefs(const TeamProgram& program) {
    Beliefs beliefs = program.beliefs;
    for (const Plan& plan : program.plans) {
        beliefs.all[plan.name].try_emplace(kOutcomeAttribute, Value{kOutcomeWords.front()});
    }
    return beliefs;
}

PlanOutcome outcome_of(const Plan& plan, const Beliefs& beliefs) {
    const auto* word = single<std::string>(beliefs.find({plan.name, kOutcomeAttribute}));
    for (size_t outcome = 0; word != nullptr && outcome < kOutcomeWords.size(); ++outcome) {
        if (same_name(*word, kOutcomeWords[outcome])) {
            return static_cast<PlanOutcome>(outcome);
        }
    }
    return PlanOutcome::Open;
}

std::vector<std::string> next_plans(const TeamProgram& program, const Beliefs& beliefs,
                                    const std::vector<std::string>& running) {
    std::vector<std::string> next;
    for (const Plan& plan : program.plans) {
        if ((is_among(plan, running) || plan.precondition.holds(beliefs)) &&
            !plan.postcondition.holds(beliefs) && outcome_of(plan, beliefs) == PlanOutcome::Open) {
            next.push_back(plan.name);
        }
    }
    return next;
}

std::vector<std::string> before_hooks(const TeamProgram& program,
                                      const std::vector<std::string>& plans) {
    std::set<std::string, IgnoringCase> hooks;
    for (const Plan& plan : program.plans) {
        for (size_t need = 0; need < plan.needs.size() && is_among(plan, plans); ++need) {
            hooks.insert(program.roles.at(plan.needs[need].role).before);
        }
    }
    hooks.erase("");
    return {hooks.begin(), hooks.end()};
}

Intentions assign_roles(const TeamProgram& program, const Beliefs& beliefs, const Team& team,
                        const std::vector<std::string>& plans, const ByName<std::string>& held,
                        const Preference& preference) {
    Intentions next{plans};
    ByName<Demand> demands;
    for (const Plan& plan : program.plans) {
        if (is_among(plan, plans)) {
            add_demands(program, plan, demands);
        }
    }
    std::vector<std::string> roles;
    std::vector<Demand> listed;
    Aptitudes aptitudes(team.members.size());
    for (const auto& [role, demand] : demands) {
        roles.push_back(role);
        listed.push_back(demand);
        for (size_t member = 0; member < team.members.size(); ++member) {
            const std::string& agent = team.members[member];
            const auto own = held.find(agent);
            auto& aptitude = aptitudes[member].emplace_back();
            if (const auto load = team.load_of(agent, role)) {
                aptitude = {
                    in_thousandths(rating_of(agent, program.roles.at(role), preference, beliefs)),
                    in_thousandths(*load), own != held.end() && own->second == role};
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

Intentions deliberate(const TeamProgram& program, const Beliefs& beliefs,
                      const Intentions& current) {
    return assign_roles(program, beliefs, team_of(beliefs),
                        next_plans(program, beliefs, current.plans), current.roles);
}

}  // namespace throng
