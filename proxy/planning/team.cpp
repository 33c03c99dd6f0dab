#include "proxy/planning/team.h"

#include <algorithm>
#include <set>

namespace throng {
namespace {

Result<std::vector<std::string>> read_members(const Belief& belief) {
    const Value* listed = attribute_of(belief, "members");
    if (listed == nullptr || listed->size() > kMaxTeamMembers) {
        return bad_input("it needs 'members', with 1 to {} names", kMaxTeamMembers);
    }
    std::vector<std::string> members;
    std::set<std::string, IgnoringCase> seen;
    for (const Atom& atom : *listed) {
        const auto* name = std::get_if<std::string>(&atom);
        if (name == nullptr || !seen.insert(*name).second) {
            return bad_input("its 'members' must be names, each listed once");
        }
        members.push_back(*name);
    }
    return members;
}

Result<Capability> read_capability(const Belief& belief) {
    const auto* agent = single<std::string>(attribute_of(belief, "rapId"));
    const auto* role = single<std::string>(attribute_of(belief, "roleId"));
    if (agent == nullptr || role == nullptr) {
        return bad_input("a capability needs one agent as 'rapId' and one role as 'roleId'");
    }
    const Value* given = attribute_of(belief, "load");
    const auto* load = single<double>(given);
    if (given != nullptr && (load == nullptr || *load < 0)) {
        return bad_input("its 'load' must be a number from 0 up; {} is a whole agent", kFullLoad);
    }
    return Capability{*agent, *role, load != nullptr ? *load : kFullLoad};
}

}  // namespace

std::optional<double> Team::load_of(const std::string& agent, const std::string& role) const {
    const auto listed = [&](const std::string& holder) -> const double* {
        const auto roles = loads.find(holder);
        return roles != loads.end() && roles->second.contains(role) ? &roles->second.at(role)
                                                                    : nullptr;
    };
    const auto is_anyone = [](const std::string& member) { return same_name(member, kAnyone); };
    const double* load = listed(agent);
    if (load == nullptr && std::none_of(members.begin(), members.end(), is_anyone)) {
        load = listed(kAnyone);
    }
    return load != nullptr && *load <= kFullLoad ? std::optional(*load) : std::nullopt;
}

Result<void> check_team_belief(const Belief& belief) {
    if (has_type(belief, kCompositionType)) {
        THRONG_TRY(read_members(belief));
    } else if (has_type(belief, kCapabilityType)) {
        THRONG_TRY(read_capability(belief));
    }
    return {};
}

std::optional<Capability> capability_of(const Belief& belief) {
    if (!has_type(belief, kCapabilityType)) {
        return std::nullopt;
    }
    const auto capability = read_capability(belief);
    return capability ? std::optional(*capability) : std::nullopt;
}

const std::string* composition_of(const Beliefs& beliefs) {
    for (const auto& [name, belief] : beliefs.all) {
        if (has_type(belief, kCompositionType) && read_members(belief)) {
            return &name;
        }
    }
    return nullptr;
}

Team team_of(const Beliefs& beliefs) {
    Team team;
    if (const std::string* composition = composition_of(beliefs)) {
        team.members = *read_members(beliefs.all.at(*composition));
    }
    for (const auto& [name, belief] : beliefs.all) {
        if (const auto capability = capability_of(belief)) {
            double& load = team.loads[capability->agent]
                               .try_emplace(capability->role, capability->load)
                               .first->second;
            load = std::min(load, capability->load);
        }
    }
    return team;
}

}  // namespace throng
