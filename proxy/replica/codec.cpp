#include "proxy/replica/codec.h"

#include <cmath>

#include "proxy/language/parser.h"
#include "proxy/language/scanner.h"
#include "proxy/team.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

Result<void> check_atom(const Atom& atom) {
    if (const auto* number = std::get_if<double>(&atom);
        number != nullptr && !std::isfinite(*number)) {
        return bad_input("a number must be finite");
    }
    if (const auto* word = std::get_if<std::string>(&atom);
        word != nullptr && (word->size() > Scanner::kMaxWordBytes || !is_plain_text(*word))) {
        return bad_input("text has at most {} bytes of UTF-8, without control characters",
                         Scanner::kMaxWordBytes);
    }
    return {};
}

void write_atom(const Atom& atom, wire::BeliefAtom& message) {
    if (const auto* truth = std::get_if<bool>(&atom)) {
        message.set_truth(*truth);
    } else if (const auto* word = std::get_if<std::string>(&atom)) {
        message.set_word(*word);
    } else if (const double number = std::get<double>(atom);
               std::abs(number) <= INT32_MAX && number == std::floor(number)) {
        message.set_whole(static_cast<int32_t>(number));
    } else {
        message.set_number(number);
    }
}

Atom read_atom(const wire::BeliefAtom& message) {
    if (message.has_word()) {
        return message.word();
    }
    if (message.has_truth()) {
        return message.truth();
    }
    return message.has_whole() ? message.whole() : message.number();
}

}  // namespace

Result<void> check_update(const BeliefUpdate& update) {
    if (!is_name(update.name.belief) || !is_name(update.name.attribute)) {
        return bad_input(
            "'{}' is not BELIEF.ATTRIBUTE: two names of up to {} letters, digits and underscores, "
            "each starting with a letter",
            update.name.dotted().substr(0, Scanner::kMaxWordBytes), Scanner::kMaxWordBytes);
    }
    if (update.value.empty() || update.value.size() > kMaxAtomsInValue) {
        return bad_input("{}: a list has 1 to {} items", update.name.dotted(), kMaxAtomsInValue);
    }
    for (const Atom& atom : update.value) {
        if (const auto checked = check_atom(atom); !checked) {
            return checked.error().within(update.name.dotted());
        }
    }
    return {};
}

void write_change(const BeliefUpdate& update, wire::BeliefChange& message) {
    message.set_belief(update.name.belief);
    message.set_attribute(update.name.attribute);
    for (const Atom& atom : update.value) {
        write_atom(atom, *message.add_value());
    }
}

std::optional<BeliefUpdate> read_change(const wire::BeliefChange& message) {
    BeliefUpdate update{{message.belief(), message.attribute()}};
    for (const wire::BeliefAtom& atom : message.value()) {
        update.value.push_back(read_atom(atom));
    }
    return check_update(update) ? std::optional(std::move(update)) : std::nullopt;
}

uint32_t role_number(const TeamProgram& program, const std::string& role) {
    const auto found = program.roles.find(role);
    return found != program.roles.end() ? 1 + std::distance(program.roles.begin(), found) : 0;
}

std::string role_name(const TeamProgram& program, uint32_t number) {
    return number >= 1 && number <= program.roles.size()
               ? std::next(program.roles.begin(), number - 1)->first
               : "";
}

void write_intentions(const Intentions& intentions, const TeamProgram& program,
                      const std::vector<std::string>& members, wire::Decision& message) {
    for (size_t plan = 0; plan < program.plans.size(); ++plan) {
        if (is_among(program.plans[plan], intentions.plans)) {
            message.add_plans(plan);
        }
    }
    for (const std::string& member : members) {
        const auto held = intentions.roles.find(member);
        message.add_roles(held != intentions.roles.end() ? role_number(program, held->second) : 0);
    }
    ByName<uint32_t> empty_places;
    for (const std::string& role : intentions.unfilled) {
        ++empty_places[role];
    }
    for (const auto& [role, places] : empty_places) {
        message.add_unfilled(role_number(program, role));
        message.add_unfilled(places);
    }
}

std::optional<Intentions> read_intentions(const wire::Decision& message, const TeamProgram& program,
                                          const std::vector<std::string>& members) {
    if (message.roles_size() != std::ssize(members) ||
        message.plans_size() > std::ssize(program.plans) ||
        message.unfilled_size() > 2 * int{kMaxRolesInPlans}) {
        return std::nullopt;
    }
    Intentions intentions;
    for (const uint32_t plan : message.plans()) {
        if (plan >= program.plans.size()) {
            return std::nullopt;
        }
        intentions.plans.push_back(program.plans[plan].name);
    }
    for (int member = 0; member < message.roles_size(); ++member) {
        if (std::string role = role_name(program, message.roles(member)); !role.empty()) {
            intentions.roles[members[member]] = std::move(role);
        }
    }
    for (int pair = 0; pair + 1 < message.unfilled_size(); pair += 2) {
        intentions.unfilled.insert(intentions.unfilled.end(),
                                   std::min<size_t>(message.unfilled(pair + 1), kMaxNeedsOfPlan),
                                   role_name(program, message.unfilled(pair)));
    }
    return intentions;
}

}  // namespace throng
