#include "proxy/language/warnings.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "proxy/language/scanner.h"
#include "proxy/planning/planner.h"
#include "shared/text.h"

namespace throng {
namespace {

/// Like suggest(), but silent where nothing is close, since a program may have very many names.
template <typename T>
std::string hint(std::string_view word, const ByName<T>& known) {
    std::vector<std::string> names;
    for (const auto& [name, unused] : known) {
        names.push_back(name);
    }
    const std::string* meant = closest(word, names);
    return meant != nullptr ? fmt::format("; did you mean '{}'?", *meant) : "";
}

/// For an attribute that `beliefs` lacks: what is unknown, and what may have been meant.
std::string describe_unknown(const Beliefs& beliefs, const AttributeName& name) {
    const auto belief = beliefs.all.find(name.belief);
    if (belief == beliefs.all.end()) {
        return fmt::format("unknown belief '{}'{}", name.belief, hint(name.belief, beliefs.all));
    }
    return fmt::format("the belief '{}' has no attribute '{}'{}", belief->first, name.attribute,
                       hint(name.attribute, belief->second));
}

const char* kind_of(const Atom& atom) {
    constexpr std::array kKinds{"true or false", "a number", "a word"};
    return kKinds[atom.index()];
}

class Inspection {
public:
    explicit Inspection(const TeamProgram& program)
        : program_(program), beliefs_(initial_beliefs(program)), team_(team_of(beliefs_)) {}

    std::vector<std::string> run() {
        inspect_team();
        inspect_roles();
        for (const Plan& plan : program_.plans) {
            inspect(plan.precondition);
            inspect(plan.postcondition);
        }
        std::vector<std::string> lines;
        for (const auto& [place, text] : found_) {
            lines.push_back(at_place(program_.file_name, {place.first, place.second}, text));
        }
        return lines;
    }

private:
    /// `text` is made only if it will be shown, because looking for a suggestion is slow.
    template <typename Text>
    void warn(Place place, Text text) {
        if (found_.size() < kMaxWarnings) {
            found_.emplace(std::pair(place.line, place.column), text());
        }
    }

    void inspect_team() {
        ByName<bool> members;
        for (const std::string& member : team_.members) {
            members[member] = true;
        }
        int compositions = 0;
        for (const auto& entry : program_.beliefs.all) {
            const Place place = program_.belief_places.at(entry.first);
            if (has_type(entry.second, kCompositionType) && ++compositions > 1) {
                warn(place, [] { return "only the first teamComposition belief by name counts"; });
            }
            const auto capability = capability_of(entry.second);
            if (capability && !members.empty() && !members.contains(capability->agent) &&
                !same_name(capability->agent, kAnyone)) {
                warn(place, [&] {
                    return fmt::format("'{}' is not a member of the team{}", capability->agent,
                                       hint(capability->agent, members));
                });
            }
            if (capability && !program_.roles.contains(capability->role)) {
                warn(place, [&] {
                    return fmt::format("no plan or role block names the role '{}'{}",
                                       capability->role, hint(capability->role, program_.roles));
                });
            }
        }
        if (compositions == 0) {
            warn({}, [] {
                return "the team has no members; add a belief of the type teamComposition";
            });
        }
    }

    void inspect_roles() {
        ByName<bool> inspected;
        for (const Plan& plan : program_.plans) {
            for (const Plan::Need& need : plan.needs) {
                const auto able = [&](const std::string& member) {
                    return team_.load_of(member, need.role);
                };
                if (inspected.emplace(need.role, true).second &&
                    std::none_of(team_.members.begin(), team_.members.end(), able)) {
                    warn(need.place, [&] {
                        return fmt::format(
                            "nobody can fill the role '{}'; give a member a capability "
                            "belief with that roleId",
                            need.role);
                    });
                }
            }
        }
        const ByName<bool> built_in{{"priority", true}, {"before", true}, {"preference", true}};
        for (const auto& role : program_.roles) {
            for (const auto& other : role.second.others) {
                if (const std::string meant = hint(other.first, built_in); !meant.empty()) {
                    warn(role.second.place,
                         [&] { return fmt::format("'{}' has no effect{}", other.first, meant); });
                }
            }
        }
    }

    void inspect(const Condition& condition) {
        for (const Condition& part : condition.parts) {
            inspect(part);
        }
        if (condition.kind != Condition::Kind::Comparison) {
            return;
        }
        const Comparison& comparison = condition.comparison;
        for (const AttributeName* name :
             {&comparison.left, std::get_if<AttributeName>(&comparison.right)}) {
            if (name != nullptr && beliefs_.find(*name) == nullptr) {
                warn(comparison.place, [&] { return describe_unknown(beliefs_, *name); });
            }
        }
        const Value* value = beliefs_.find(comparison.left);
        const auto* literal = std::get_if<Atom>(&comparison.right);
        if (value != nullptr && literal != nullptr && value->front().index() != literal->index()) {
            warn(comparison.place, [&] {
                return fmt::format("{}.{} starts as {}, but is compared with {}",
                                   comparison.left.belief, comparison.left.attribute,
                                   kind_of(value->front()), kind_of(*literal));
            });
        }
    }

    const TeamProgram& program_;
    Beliefs beliefs_;
    Team team_;
    std::multimap<std::pair<int, int>, std::string> found_;
};

}  // namespace

std::vector<std::string> find_warnings(const TeamProgram& program) {
    return Inspection(program).run();
}

std::string doubt_update(const Beliefs& beliefs, const AttributeName& name, const Value& value) {
    const Value* before = beliefs.find(name);
    if (before == nullptr) {
        return describe_unknown(beliefs, name);
    }
    if (before->front().index() != value.front().index()) {
        return fmt::format("{}.{} was {}, but becomes {}", name.belief, name.attribute,
                           kind_of(before->front()), kind_of(value.front()));
    }
    return "";
}

}  // namespace throng
