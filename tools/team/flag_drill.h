// The workload of the TWProxy paper's section 5.1: a team that hears of one change of the flags
// after another, each of which calls for another plan.
#pragma once

#include "proxy/team_agent.h"
#include "shared/time.h"

namespace throng {

/// The game's program for the members agent1 to agentN.
TeamProgram flag_program(int agents);

class FlagDrill {
public:
    static constexpr int kUpdatesInMatch = 23;

    struct Step {
        size_t agent;  ///< Who notices. They take turns.
        std::vector<BeliefUpdate> updates;
        std::string plan;  ///< That the team should then follow.
    };

    explicit FlagDrill(int agents) : agents_(agents) {}

    Step next();

private:
    int agents_;
    int count_ = 0;
    bool have_ours_ = true;
    std::optional<size_t> carrier_;
};

/// Calls back whenever its proxy has new intentions.
class WatchingAgent final : public TeamAgent {
public:
    std::function<void(const TeamProxy&)> on_change = [](const TeamProxy&) {};

    void on_intentions(TeamProxy& proxy) override { on_change(proxy); }
};

/// Whether the proxy follows just that plan, and has a role in it.
bool follows(const TeamProxy& proxy, const std::string& plan);

}  // namespace throng
