#include "tools/team/simulated_team.h"

namespace throng {
namespace {

constexpr uint16_t kPort = 6001;

}  // namespace

SimulatedTeam::SimulatedTeam(Network& network, const TeamProgram& program,
                             const std::vector<Conditions>& conditions)
    : network_(network) {
    SecretKey seed;
    network.random().fill(seed.bytes);
    std::vector<Destination> addresses;
    for (const Conditions& own : conditions) {
        Host& host = network.add_host(own);
        addresses.push_back({.addresses = {{host.addresses.front().host, kPort}}});
        members_.emplace_back(host, CouncilSetup{program, {}, size(), {{}, kPort}, Identity(seed)});
    }
    for (Member& member : members_) {
        member.setup.addresses = addresses;
    }
}

void SimulatedTeam::start(size_t member) {
    if (Member& started = members_.at(member); !started.council) {
        started.runtime = std::make_unique<VirtualRuntime>(network_, started.host);
        started.council = *Council::join(*started.runtime, started.setup, *started.agent);
    }
}

void SimulatedTeam::stop(size_t member, Exit exit) {
    end_process(exit, members_.at(member).runtime, members_.at(member).council);
}

bool SimulatedTeam::assemble() {
    for (size_t member = 0; member < size(); ++member) {
        start(member);
    }
    for (int attempt = 0; attempt < 30; ++attempt) {
        network_.run_for(1s);
        if (check().list().empty()) {
            return true;
        }
    }
    return false;
}

Violations SimulatedTeam::check() const {
    std::vector<ProxyPicture> pictures;
    for (const Member& member : members_) {
        if (member.council) {
            pictures.emplace_back(member.council->proxy());
        }
    }
    Violations violations;
    check_one_team(pictures, violations);
    return violations;
}

}  // namespace throng
