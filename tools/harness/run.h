// One scenario played to its end under the invariant checkers.
#pragma once

#include "tools/harness/cheats/cheat_watch.h"
#include "tools/harness/checks/convergence.h"
#include "tools/harness/checks/healthy_players.h"
#include "tools/harness/checks/match_teams_check.h"
#include "tools/harness/checks/one_log.h"
#include "tools/harness/checks/one_super_peer.h"
#include "tools/harness/join_watch.h"
#include "tools/harness/migration_watch.h"
#include "tools/harness/movement_age_watch.h"
#include "tools/harness/network/latency_matrix.h"
#include "tools/harness/upload_watch.h"
#include "tools/harness/world.h"

namespace throng {

class Run {
public:
    /// With a `matrix`, it gives the delays, in place of the scenario.
    Run(Scenario scenario, uint64_t seed, const LatencyMatrix* matrix = nullptr);

    /// Plays on for a while, for tests that want to step in.
    void play_for(Duration duration);
    /// Plays until everyone is done or it is clear that they will not be, and checks the end.
    Recording finish(const std::function<void(Duration played)>& on_progress = nullptr);

    /// Sees each update of a player's own tank as it reaches another.
    std::function<void(const SimulatedPlayer& receiver, PeerId from, const Movement&)> on_movement;

    Network& network() { return network_; }
    SimulatedServer& server() { return server_; }
    /// From 1.
    SimulatedPlayer& player(int number) { return players_.at(number - 1); }
    /// Null while there is none.
    SimulatedPlayer* super_peer();

private:
    SimulatedPlayer& add_player(const Conditions& conditions);
    MatchProbe probe_for(const SimulatedPlayer& player);
    void use_matrix(const LatencyMatrix& matrix);
    void schedule(const Fault& fault);
    void inject(const Fault& fault);
    void start_cheat(const Cheat& cheat);
    void on_match_start();
    bool is_last_in_match(const SimulatedPlayer* leaving) const;
    void watch_migration(const Fault& fault, const SimulatedPlayer* victim);
    void sample_tick();
    void take_readings();
    Reading read(const SimulatedPlayer& player) const;
    bool settled() const;
    bool had_calm() const;
    void check_end();
    bool is_shut_out(const SimulatedPlayer& player) const;
    bool should_have_finished(const SimulatedPlayer& player) const;

    Scenario scenario_;
    Network network_;
    SimulatedServer server_;
    Recording recording_;
    Violations violations_;
    OneLogChecker one_log_{violations_};
    OneSuperPeerChecker one_super_peer_{violations_};
    MatchTeamsChecker one_team_;
    HealthyPlayersChecker healthy_{scenario_.players.size(), recording_, violations_};
    JoinWatch joins_{recording_};
    UploadWatch uploads_{recording_};
    MigrationWatch migration_{recording_};
    CheatWatch cheats_{recording_};
    std::map<std::string, std::set<MatchId>> matches_;  ///< That each player has been in.
    /// Those who found the match full when it became too late to return.
    std::set<std::string> shut_out_;
    std::optional<TimePoint> match_start_;
    TimePoint faults_over_;
    TimePoint faults_felt_until_;  ///< Of those injected so far.
    bool corrupted_ = false;
    MovementAgeWatch movement_ages_;
    std::deque<SimulatedPlayer> players_;
};

}  // namespace throng
