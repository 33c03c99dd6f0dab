// What a team leader does after each change of belief: it ends and starts plans, and hands out
// their roles. The planner keeps no state, so any member can take over from the last Intentions.
#pragma once

#include <array>
#include <functional>

#include "proxy/planning/team.h"

namespace throng {

/// Every plan has a belief of its own name, with this attribute. Any word but the first ends the
/// plan, and keeps it from starting.
constexpr const char* kOutcomeAttribute = "outcome";
enum class PlanOutcome { Open, Achieved, Impossible, Irrelevant };
inline constexpr std::array kOutcomeWords{"open", "achieved", "impossible", "irrelevant"};

/// The application's rating of an agent, for the roles whose `preference` is `hook`. Higher is
/// better, and counts to a thousandth, from -1e9 to 1e9. Where it is empty, the rating is the
/// agent's attribute in the belief named `hook`, or else zero.
using Preference = std::function<std::optional<double>(const std::string& hook,
                                                       const std::string& agent, const Beliefs&)>;

/// What the team is jointly committed to.
struct Intentions {
    std::vector<std::string> plans;     ///< In the program's order.
    ByName<std::string> roles;          ///< By agent. An agent that is missing here has none.
    std::vector<std::string> unfilled;  ///< A role for each required place that nobody can take.

    friend bool operator==(const Intentions&, const Intentions&) = default;
};

bool is_among(const Plan& plan, const std::vector<std::string>& names);

/// The program's beliefs, and an open outcome for each plan.
Beliefs initial_beliefs(const TeamProgram& program);

PlanOutcome outcome_of(const Plan& plan, const Beliefs& beliefs);

/// A plan starts when its precondition holds, and runs until its postcondition does or it has an
/// outcome. It can then start again.
std::vector<std::string> next_plans(const TeamProgram& program, const Beliefs& beliefs,
                                    const std::vector<std::string>& running);

/// The `before` hooks of the roles of those plans, each once.
std::vector<std::string> before_hooks(const TeamProgram& program,
                                      const std::vector<std::string>& plans);

/// `held` is each agent's role so far.
Intentions assign_roles(const TeamProgram& program, const Beliefs& beliefs, const Team& team,
                        const std::vector<std::string>& plans, const ByName<std::string>& held,
                        const Preference& preference = nullptr);

/// Both steps, for the team that the beliefs describe.
Intentions deliberate(const TeamProgram& program, const Beliefs& beliefs,
                      const Intentions& current);

}  // namespace throng
