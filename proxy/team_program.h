// A team program as it has been read: the first beliefs, the roles, and the plans that call for
// them. docs/teams.md describes the language.
#pragma once

#include "proxy/beliefs.h"
#include "shared/text_cursor.h"

namespace throng {

constexpr size_t kMaxTeamMembers = 64;
/// A capability's load is the share of an agent that the role takes, out of this.
constexpr int kFullLoad = 100;

struct Comparison {
    enum class Operator { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual };

    AttributeName left;
    Operator compare{};
    std::variant<Atom, AttributeName> right;
    Place place;

    /// False if an attribute is missing. Only numbers have an order.
    bool holds(const Beliefs& beliefs) const;
};

struct Condition {
    enum class Kind { Comparison, All, Any };

    Kind kind = Kind::Comparison;
    Comparison comparison;
    std::vector<Condition> parts;

    bool holds(const Beliefs& beliefs) const;
};

struct Role {
    int priority = 0;        ///< Higher ones are filled first.
    std::string before;      ///< The hook to run before it is allocated, if any.
    std::string preference;  ///< The hook, or else the belief, that rates agents for it, if any.
    Belief others;           ///< Any further attributes, for the application.
    Place place;
};

struct Plan {
    struct Need {
        std::string role;
        bool open = false;  ///< Written with a +: it also takes every agent that is left over.
        Place place;
    };

    std::string name;
    Place place;
    std::vector<Need> needs;
    Condition precondition;
    Condition postcondition;
};

struct TeamProgram {
    std::string file_name;
    Beliefs beliefs;
    ByName<Place> belief_places;
    ByName<Role> roles;  ///< A role that only plans name has the defaults.
    std::vector<Plan> plans;
};

}  // namespace throng
