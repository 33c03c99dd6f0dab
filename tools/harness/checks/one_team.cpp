#include "tools/harness/checks/one_team.h"

#include <fmt/format.h>

#include <set>

namespace throng {
namespace {

struct Places {
    int required = 0;
    bool open = false;
    int holders = 0;
};

/// Counts each agent for the role that it believes to have, whatever the leader thinks.
ByName<Places> places_of(const std::vector<ProxyPicture>& pictures) {
    const ProxyPicture& first = pictures.front();
    ByName<Places> all;
    for (const Plan& plan : first.program.plans) {
        if (std::count(first.plans.begin(), first.plans.end(), plan.name) == 0) {
            continue;
        }
        ByName<int> listed;
        for (const Plan::Need& need : plan.needs) {
            Places& places = all[need.role];
            places = {std::max(places.required, ++listed[need.role]), places.open || need.open};
        }
    }
    for (const ProxyPicture& picture : pictures) {
        if (!picture.role.empty()) {
            ++all[picture.role].holders;
        }
    }
    return all;
}

void check_roles(const std::vector<ProxyPicture>& pictures, Violations& violations) {
    const TeamProgram& program = pictures.front().program;
    const Team team = team_of(pictures.front().beliefs);
    const ByName<Places> all = places_of(pictures);
    std::vector<std::string> holdings(pictures.size());
    std::transform(pictures.begin(), pictures.end(), holdings.begin(),
                   [](const ProxyPicture& agent) {
                       return fmt::format("{} has '{}'", agent.name, agent.role);
                   });
    for (const auto& [role, places] : all) {
        if (places.holders > places.required && !places.open) {
            violations.add(kOneTeam, fmt::format("{} has {} holders for {} places", role,
                                                 places.holders, places.required));
        }
        for (const ProxyPicture& agent : pictures) {
            const bool idle = agent.role.empty();
            const bool spare =
                idle || all.at(agent.role).holders > all.at(agent.role).required ||
                program.roles.at(agent.role).priority < program.roles.at(role).priority;
            const bool wanted =
                (places.holders < places.required && spare) || (places.open && idle);
            if (wanted && team.load_of(agent.name, role)) {
                violations.add(kOneTeam, fmt::format("{} lacks a holder, and {} could take it: {}",
                                                     role, agent.name, fmt::join(holdings, ", ")));
            }
        }
    }
}

}  // namespace

ProxyPicture::ProxyPicture(const Proxy& proxy)
    : program(proxy.program()),
      name(proxy.name()),
      role(proxy.role()),
      beliefs(proxy.beliefs()),
      members(proxy.members()),
      plans(proxy.intentions().plans) {}

void check_one_team(const std::vector<ProxyPicture>& pictures, Violations& violations) {
    std::set<std::string> present;
    for (const ProxyPicture& picture : pictures) {
        present.insert(picture.name);
    }
    for (const ProxyPicture& picture : pictures) {
        const ProxyPicture& first = pictures.front();
        if (std::set(picture.members.begin(), picture.members.end()) != present) {
            violations.add(kOneTeam,
                           fmt::format("{} takes the team to be [{}], but it is [{}]", picture.name,
                                       fmt::join(picture.members, ", "), fmt::join(present, ", ")));
        } else if (picture.beliefs != first.beliefs) {
            violations.add(kOneTeam, fmt::format("{} and {} hold different beliefs", first.name,
                                                 picture.name));
        } else if (picture.plans != first.plans ||
                   picture.plans != next_plans(picture.program, picture.beliefs, picture.plans)) {
            violations.add(kOneTeam,
                           fmt::format("{} follows the plans [{}], against its team's beliefs",
                                       picture.name, fmt::join(picture.plans, ", ")));
        }
    }
    if (!pictures.empty() && !violations.has(kOneTeam)) {
        check_roles(pictures, violations);
    }
}

}  // namespace throng
