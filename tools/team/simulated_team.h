// Proxies that run on their own, as with `throng-proxy run`, each on a simulated host.
#pragma once

#include "proxy/council/council.h"
#include "tools/harness/checks/one_team.h"
#include "tools/harness/world.h"
#include "tools/team/flag_drill.h"

namespace throng {

class SimulatedTeam {
public:
    struct Member {
        Member(Host& own_host, CouncilSetup own_setup)
            : host(own_host), setup(std::move(own_setup)) {}
        /// `agent` may point into it.
        Member(const Member&) = delete;

        Host& host;
        CouncilSetup setup;
        WatchingAgent watcher;
        TeamAgent* agent = &watcher;
        // Null while it is not running:
        std::unique_ptr<VirtualRuntime> runtime;
        std::unique_ptr<Council> council;
    };

    /// `conditions` has an entry for each of the program's members. None of them runs yet.
    SimulatedTeam(Network& network, const TeamProgram& program,
                  const std::vector<Conditions>& conditions);

    void start(size_t member);
    void stop(size_t member, Exit exit);
    /// Starts all, and runs until each has heard the first decision of the whole team.
    [[nodiscard]] bool assemble();

    size_t size() const { return members_.size(); }
    Member& operator[](size_t member) { return members_.at(member); }
    Proxy& proxy(size_t member) { return members_.at(member).council->proxy(); }

    /// Checks "one team" among those that are running.
    Violations check() const;

private:
    Network& network_;
    std::deque<Member> members_;
};

}  // namespace throng
