#include "tools/team/inconsistency.h"
#include "tools/team/simulated_team.h"

namespace throng {

Result<std::vector<double>> measure_in_simulator(int agents, int matches, uint64_t seed,
                                                 const Conditions& conditions) {
    Network network(seed);
    network.set_tracing(false);
    SimulatedTeam team(network, flag_program(agents), std::vector(agents, conditions));
    if (!team.assemble()) {
        return failure("the simulated team did not form");
    }
    std::string plan;
    std::map<std::string, TimePoint> adopted;
    for (size_t member = 0; member < team.size(); ++member) {
        team[member].watcher.on_change = [&](const TeamProxy& proxy) {
            if (follows(proxy, plan)) {
                adopted.try_emplace(proxy.name(), network.now());
            }
        };
    }
    FlagDrill drill(agents);
    std::vector<double> times;
    for (int update = 0; update < matches * FlagDrill::kUpdatesInMatch; ++update) {
        network.run_for(network.random().between(0ms, 200ms));
        FlagDrill::Step step = drill.next();
        plan = step.plan;
        adopted.clear();
        const TimePoint start = network.now();
        THRONG_TRY(team.proxy(step.agent).believe(std::move(step.updates)));
        if (!network.run_until([&] { return adopted.size() == team.size(); }, 60s)) {
            return failure("the simulated team did not take up the plan {} in a minute", plan);
        }
        Duration longest = 0s;
        for (const auto& [name, time] : adopted) {
            longest = std::max(longest, time - start);
        }
        times.push_back(static_cast<double>(longest.count()));
    }
    return times;
}

}  // namespace throng
