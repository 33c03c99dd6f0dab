#include "tools/team/tournament.h"

#include "tools/harness/world.h"

namespace throng {

Result<std::array<uint32_t, 2>> play_pairing(const Pairing& pairing, uint64_t seed, int match) {
    Network network(seed + match / 2);
    network.set_tracing(false);
    SimulatedServer server(network, {},
                           {.match_players = 2 * pairing.peers_per_team,
                            .match_bots = 2 * (pairing.team_size - pairing.peers_per_team),
                            .match_seconds = pairing.seconds,
                            .crowd_agents = pairing.crowd_agents});
    server.start();
    const int our_team = match % 2;
    std::deque<SimulatedPlayer> players;
    for (int seat = 0; seat < 2 * pairing.peers_per_team; ++seat) {
        SimulatedPlayer& player = players.emplace_back(
            network, Conditions{.jitter = 2ms}, server.login_for(fmt::format("player {}", seat)));
        // The server deals out the teams in the order of the queue.
        player.setup().team_program = pairing.programs[seat % 2 == our_team ? 0 : 1];
        player.start();
        network.run_for(1s);
    }
    const auto all_done = [&] {
        return std::all_of(players.begin(), players.end(),
                           [](const SimulatedPlayer& player) { return player.outcome(); });
    };
    if (!network.run_until(all_done, 1s * pairing.seconds + 2min)) {
        return failure("match {} of seed {} did not finish", match, seed);
    }
    for (size_t seat = 0; seat < players.size(); ++seat) {
        const MatchOutcome& outcome = *players[seat].outcome();
        THRONG_ASSERT(outcome.completed && outcome.team == static_cast<int>(seat % 2));
    }
    const std::vector<uint32_t>& score = players.front().outcome()->result.score;
    return std::array{score[our_team], score[1 - our_team]};
}

std::pair<double, double> wilson_interval(int successes, int trials) {
    constexpr double kZ = 1.959964;
    if (trials == 0) {
        return {0, 1};
    }
    const double spread =
        kZ * std::sqrt(successes * (1 - static_cast<double>(successes) / trials) + kZ * kZ / 4);
    const double centre = successes + kZ * kZ / 2;
    return {(centre - spread) / (trials + kZ * kZ), (centre + spread) / (trials + kZ * kZ)};
}

}  // namespace throng
