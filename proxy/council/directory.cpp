#include "proxy/council/directory.h"

#include <cmath>

#include "proxy/language/scanner.h"
#include "proxy/planning/team.h"
#include "security/digest.h"

namespace throng {
namespace {

Result<std::string> extract_address(Belief& composition, const std::string& member) {
    const auto host = composition.extract(member + "_host");
    auto port = composition.extract(member + "_port");
    // The paper's proxies have two channels. Ours need only the first.
    auto first_port = composition.extract(member + "_port1");
    composition.erase(member + "_port2");
    if (!port) {
        port = std::move(first_port);
    }
    const auto* number = port ? single<double>(&port.mapped()) : nullptr;
    if (number == nullptr || *number < 1 || *number > UINT16_MAX ||
        *number != std::floor(*number)) {
        return bad_input("it needs a port from 1 to 65535 for {0}, such as '{0}_port: 6001;'",
                         member);
    }
    const std::string loopback = "localhost";
    const auto* name = host ? single<std::string>(&host.mapped()) : &loopback;
    if (name == nullptr) {
        return bad_input("its '{}_host' must be one host name or address", member);
    }
    const bool bare_v6 = name->find(':') != std::string::npos && !name->starts_with('[');
    return fmt::format("{}:{}", bare_v6 ? "[" + *name + "]" : *name, static_cast<int>(*number));
}

std::string quoted(const std::string& text) {
    return fmt::format("{}'{}", text.size(), text);
}

std::string text_of(const Atom& atom) {
    if (const auto* word = std::get_if<std::string>(&atom)) {
        return quoted(*word);
    }
    const auto* truth = std::get_if<bool>(&atom);
    return truth != nullptr ? fmt::format("{},", *truth)
                            : fmt::format("{},", std::get<double>(atom));
}

std::string text_of(const Condition& condition) {
    std::string text = fmt::format("({}", static_cast<int>(condition.kind));
    for (const Condition& part : condition.parts) {
        text += text_of(part);
    }
    const Comparison& comparison = condition.comparison;
    const auto* literal = std::get_if<Atom>(&comparison.right);
    return text +
           fmt::format("{} {} {})", comparison.left.dotted(), static_cast<int>(comparison.compare),
                       literal != nullptr ? text_of(*literal)
                                          : std::get<AttributeName>(comparison.right).dotted());
}

}  // namespace

Result<Directory> extract_directory(TeamProgram& program) {
    const std::string* name = composition_of(program.beliefs);
    if (name == nullptr) {
        return bad_input("{}: the team has no members; add a belief of the type {}",
                         program.file_name, kCompositionType);
    }
    Belief& composition = program.beliefs.all.at(*name);
    Directory directory;
    for (const std::string& member : team_of(program.beliefs).members) {
        const auto address = extract_address(composition, member);
        if (!address) {
            return bad_input(
                "{}", at_place(program.file_name, program.belief_places.at(*name),
                               fmt::format("the belief '{}': {}", *name, address.error().message)));
        }
        directory.members.push_back({member, *address});
    }
    if (const auto myself = composition.extract("myself")) {
        const auto* word = single<std::string>(&myself.mapped());
        directory.myself = word != nullptr ? *word : "";
    }
    return directory;
}

uint64_t fingerprint_of(const TeamProgram& program) {
    std::string text;
    for (const auto& [belief, attributes] : program.beliefs.all) {
        for (const auto& [attribute, value] : attributes) {
            text += fmt::format("\n{}.{}=", belief, attribute);
            for (const Atom& atom : value) {
                text += text_of(atom);
            }
        }
    }
    for (const auto& [name, role] : program.roles) {
        text += fmt::format("\n{} {} {}{}", name, role.priority, quoted(role.before),
                            quoted(role.preference));
    }
    for (const Plan& plan : program.plans) {
        text += "\n" + plan.name + text_of(plan.precondition) + text_of(plan.postcondition);
        for (const Plan::Need& need : plan.needs) {
            text += need.role + (need.open ? "+" : ",");
        }
    }
    return ByteReader(digest_of({bytes_of(text)})).number<uint64_t>();
}

}  // namespace throng
