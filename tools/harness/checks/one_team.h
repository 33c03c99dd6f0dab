// "one team": after a calm, all proxies of a team hold the same beliefs and follow the plans that
// those call for, every role that can be filled is, and no single role has two holders.
#pragma once

#include "proxy/replica/proxy.h"
#include "tools/harness/checks/violations.h"

namespace throng {

constexpr const char* kOneTeam = "one team";

/// A proxy at one moment. It outlasts the proxy.
struct ProxyPicture {
    explicit ProxyPicture(const Proxy& proxy);

    TeamProgram program;
    std::string name;
    std::string role;
    Beliefs beliefs;
    std::vector<std::string> members;
    std::vector<std::string> plans;
};

/// `pictures` has one for each member that should be present.
void check_one_team(const std::vector<ProxyPicture>& pictures, Violations& violations);

}  // namespace throng
