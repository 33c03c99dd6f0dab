// The two kinds of belief that the planner understands: who is in the team, and who can do what.
#pragma once

#include <optional>

#include "proxy/team_program.h"
#include "shared/result.h"

namespace throng {

constexpr const char* kCompositionType = "teamComposition";
constexpr const char* kCapabilityType = "capability";
/// As a capability's `rapId`, unless a member has that name: each member without one of its own.
constexpr const char* kAnyone = "anyone";

struct Capability {
    std::string agent;
    std::string role;
    double load = kFullLoad;
};

struct Team {
    std::vector<std::string> members;
    ByName<ByName<double>> loads;  ///< By agent, then by role.

    /// Empty if the agent cannot take the role.
    std::optional<double> load_of(const std::string& agent, const std::string& role) const;
};

/// Fails for a composition or a capability that is malformed. Other beliefs pass.
Result<void> check_team_belief(const Belief& belief);

/// Empty unless the belief is a well-formed capability.
std::optional<Capability> capability_of(const Belief& belief);

/// The name of the belief that lists the members. Null if there is none.
const std::string* composition_of(const Beliefs& beliefs);

/// Malformed beliefs are left out.
Team team_of(const Beliefs& beliefs);

}  // namespace throng
