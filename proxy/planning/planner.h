// What a team leader does after each change of belief: it ends and starts plans, and hands out
// their roles. The planner keeps no state, so any member can take over from the last Intentions.
#pragma once

#include <functional>

#include "proxy/team_program.h"

namespace throng {

/// The application's side of the `before` and `preference` attributes of roles, by name.
struct PlannerHooks {
    /// Runs once before an allocation that has such a role. It may bring beliefs up to date.
    ByName<std::function<void(Beliefs&)>> before;
    /// Higher is better. It counts to a thousandth, from -1e9 to 1e9. Without a hook of that name,
    /// the rating is the agent's attribute in the belief of that name, or else zero.
    ByName<std::function<double(const std::string& agent, const Beliefs&)>> preference;
};

/// What the team is jointly committed to.
struct Intentions {
    std::vector<std::string> plans;     ///< In the program's order.
    ByName<std::string> roles;          ///< By agent. An agent that is missing here has none.
    std::vector<std::string> unfilled;  ///< A role for each required place that nobody can take.
};

/// A plan starts when its precondition holds and runs until its postcondition does. It can then
/// start again.
Intentions deliberate(const TeamProgram& program, Beliefs& beliefs, const Intentions& current,
                      const PlannerHooks& hooks = {});

}  // namespace throng
