#include "proxy/language/parser.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "proxy/language/scanner.h"
#include "proxy/planning/team.h"
#include "shared/files.h"

namespace throng {
namespace {

Result<Value> read_value(Scanner& in) {
    Value value;
    do {
        auto atom = in.atom();
        THRONG_TRY(atom);
        value.push_back(std::move(*atom));
    } while (in.accept(","));
    return value;
}

Result<AttributeName> read_attribute_name(Scanner& in) {
    const auto belief = in.name("a belief's attribute, such as flag.have");
    THRONG_TRY(belief);
    THRONG_TRY(in.expect(".", fmt::format("and an attribute after '{}'", *belief)));
    const auto attribute = in.name("the name of an attribute");
    THRONG_TRY(attribute);
    return AttributeName{*belief, *attribute};
}

Result<Comparison::Operator> read_operator(Scanner& in) {
    using enum Comparison::Operator;
    for (const auto& [symbol, meaning] : {std::pair("==", Equal),
                                          {"!=", NotEqual},
                                          {"<=", LessOrEqual},
                                          {">=", GreaterOrEqual},
                                          {"<", Less},
                                          {">", Greater}}) {
        if (in.accept(symbol)) {
            return meaning;
        }
    }
    const Place place = in.place();
    return in.accept("=") ? in.error_at(place, "'=' does not compare; did you mean '=='?")
                          : in.expected("a comparison, such as '== true' or '< 3'");
}

Result<Condition> read_comparison(Scanner& in) {
    const Place place = in.place();
    const auto left = read_attribute_name(in);
    THRONG_TRY(left);
    const auto compare = read_operator(in);
    THRONG_TRY(compare);
    Condition condition{.comparison = {.left = *left, .compare = *compare, .place = place}};
    if (in.at_attribute()) {
        const auto right = read_attribute_name(in);
        THRONG_TRY(right);
        condition.comparison.right = *right;
    } else {
        const auto right = in.atom();
        THRONG_TRY(right);
        condition.comparison.right = *right;
    }
    return condition;
}

Result<Condition> read_joined(Scanner& in, Condition::Kind kind, int depth);

Result<Condition> read_term(Scanner& in, int depth) {
    const Place opening = in.place();
    if (!in.accept("(")) {
        return read_comparison(in);
    }
    if (depth == kMaxParentheses) {
        return in.error_at(opening,
                           fmt::format("parentheses nest at most {} deep", kMaxParentheses));
    }
    auto inner = read_joined(in, Condition::Kind::Any, depth + 1);
    THRONG_TRY(inner);
    THRONG_TRY(in.expect(")", fmt::format("to close the '(' of line {}", opening.line)));
    return inner;
}

/// & binds more tightly than |. Doubled, both mean the same.
Result<Condition> read_joined(Scanner& in, Condition::Kind kind, int depth) {
    const bool any = kind == Condition::Kind::Any;
    Condition joined{kind};
    do {
        auto part = any ? read_joined(in, Condition::Kind::All, depth) : read_term(in, depth);
        THRONG_TRY(part);
        joined.parts.push_back(std::move(*part));
    } while (in.accept(any ? "||" : "&&") || in.accept(any ? "|" : "&"));
    return joined.parts.size() == 1 ? std::move(joined.parts.front()) : std::move(joined);
}

Result<void> read_condition(Scanner& in, Condition& condition) {
    THRONG_TRY(in.expect("{", "before the condition"));
    auto read = read_joined(in, Condition::Kind::Any, 0);
    THRONG_TRY(read);
    condition = std::move(*read);
    return in.expect("}", "after the condition, or '&' or '|' within it");
}

Result<void> read_needs(Scanner& in, std::vector<Plan::Need>& needs) {
    THRONG_TRY(in.expect(":", "after 'roles'"));
    // The paper's grammar has no comma after a +, and its example has none at the end.
    for (bool more = true; more;) {
        const Place place = in.place();
        const auto role = in.name("the name of a role");
        THRONG_TRY(role);
        if (needs.size() == kMaxNeedsOfPlan) {
            return in.error_at(place,
                               fmt::format("a plan names at most {} roles", kMaxNeedsOfPlan));
        }
        needs.push_back({*role, in.accept("+"), place});
        more =
            in.accept(",") || (needs.back().open && in.at_name() && in.place().line == place.line);
    }
    return in.expect(";", "after the roles");
}

Result<void> read_plan(Scanner& in, Plan& plan) {
    const std::vector<std::string> parts{"roles", "precondition", "postcondition"};
    std::array<bool, 3> seen{};
    for (Place place = in.place(); !in.accept("}"); place = in.place()) {
        const auto part = in.keyword(parts);
        THRONG_TRY(part);
        if (std::exchange(seen[*part], true)) {
            return in.error_at(
                place, fmt::format("this plan has '{}' already; join the two", parts[*part]));
        }
        THRONG_TRY(*part == 0
                       ? read_needs(in, plan.needs)
                       : read_condition(in, *part == 1 ? plan.precondition : plan.postcondition));
    }
    if (const auto* missing = std::find(seen.begin(), seen.end(), false); missing != seen.end()) {
        return in.error_at(plan.place, fmt::format("the plan '{}' lacks its '{}'; add it",
                                                   plan.name, parts[missing - seen.begin()]));
    }
    return {};
}

/// The attributes of a belief or a role.
Result<Belief> read_attributes(Scanner& in) {
    Belief attributes;
    for (Place place = in.place(); !in.accept("}"); place = in.place()) {
        const auto name = in.name("the name of an attribute, or '}'");
        THRONG_TRY(name);
        const bool starts_block =
            in.at_name() &&
            (same_name(*name, "belief") || same_name(*name, "role") || same_name(*name, "plan"));
        if (starts_block) {
            return in.error_at(place, "the block before this one is still open; close it with '}'");
        }
        THRONG_TRY(in.expect(":", fmt::format("after '{}'", *name)));
        auto value = read_value(in);
        THRONG_TRY(value);
        THRONG_TRY(in.expect(";", fmt::format("after the value of '{}'", *name)));
        if (!attributes.emplace(*name, std::move(*value)).second) {
            return in.error_at(place, fmt::format("'{}' is given twice; remove one", *name));
        }
    }
    return attributes;
}

Result<Role> role_from(Belief attributes, Place place) {
    Role role{.place = place};
    if (const auto priority = attributes.extract("priority")) {
        const auto* number = single<double>(&priority.mapped());
        if (number == nullptr || std::abs(*number) > kMaxPriority ||
            *number != std::floor(*number)) {
            return bad_input("its priority must be a whole number from -{0} to {0}", kMaxPriority);
        }
        role.priority = static_cast<int>(*number);
    }
    for (auto [key, hook] : {std::pair("before", &role.before), {"preference", &role.preference}}) {
        if (const auto named = attributes.extract(key)) {
            const auto* word = single<std::string>(&named.mapped());
            if (word == nullptr) {
                return bad_input("its '{}' must be one name", key);
            }
            *hook = *word;
        }
    }
    role.others = std::move(attributes);
    return role;
}

Result<void> read_block(Scanner& in, TeamProgram& program) {
    const std::vector<std::string> kinds{"belief", "role", "plan"};
    const auto chosen = in.keyword(kinds);
    THRONG_TRY(chosen);
    const std::string& kind = kinds[*chosen];
    const Place place = in.place();
    const auto name = in.name("the name of the " + kind);
    THRONG_TRY(name);
    THRONG_TRY(in.expect("{", fmt::format("after '{}'", *name)));
    const auto repeated = [&] {
        return in.error_at(place,
                           fmt::format("there is a {} '{}' already; rename one", kind, *name));
    };
    if (kind == "plan") {
        if (std::any_of(program.plans.begin(), program.plans.end(),
                        [&](const Plan& other) { return same_name(other.name, *name); })) {
            return repeated();
        }
        if (program.plans.size() == kMaxPlans) {
            return in.error_at(place, fmt::format("a program has at most {} plans", kMaxPlans));
        }
        return read_plan(in, program.plans.emplace_back(Plan{*name, place}));
    }
    auto attributes = read_attributes(in);
    THRONG_TRY(attributes);
    if (kind == "belief") {
        program.belief_places[*name] = place;
        return program.beliefs.all.emplace(*name, std::move(*attributes)).second ? Result<void>()
                                                                                 : repeated();
    }
    const auto role = role_from(std::move(*attributes), place);
    if (!role) {
        return in.error_at(place, fmt::format("the role '{}': {}", *name, role.error().message));
    }
    return program.roles.emplace(*name, *role).second ? Result<void>() : repeated();
}

}  // namespace

Result<TeamProgram> parse_team_program(std::string_view text, const std::string& file_name) {
    Scanner in(text, file_name);
    TeamProgram program{file_name};
    do {
        THRONG_TRY(read_block(in, program));
    } while (!in.at_end());

    ByName<bool> needed;
    for (Plan& plan : program.plans) {
        for (Plan::Need& need : plan.needs) {
            need.role =
                program.roles.try_emplace(need.role, Role{.place = need.place}).first->first;
            needed[need.role] = true;
            if (needed.size() > kMaxRolesInPlans) {
                return in.error_at(need.place,
                                   fmt::format("plans name at most {} roles", kMaxRolesInPlans));
            }
        }
    }
    for (const auto& [name, belief] : program.beliefs.all) {
        if (const auto checked = check_team_belief(belief); !checked) {
            return in.error_at(program.belief_places.at(name),
                               fmt::format("the belief '{}': {}", name, checked.error().message));
        }
    }
    return program;
}

Result<TeamProgram> load_team_program(const std::filesystem::path& path) {
    const auto text = read_text_file(path, kMaxProgramBytes);
    THRONG_TRY(text);
    return parse_team_program(*text, path.string());
}

Result<BeliefUpdate> parse_update(std::string_view text, const std::string& source) {
    Scanner in(text, source);
    const auto name = read_attribute_name(in);
    THRONG_TRY(name);
    THRONG_TRY(in.expect("=", "and a value"));
    const auto value = read_value(in);
    THRONG_TRY(value);
    if (!in.at_end()) {
        return in.expected("nothing after the value");
    }
    return BeliefUpdate{*name, *value};
}

}  // namespace throng
