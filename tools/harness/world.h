// A server and its bots on a simulated network: the shipped code, each part in a process that can
// be started, stopped and crashed. What a real one keeps on disk outlasts that here too.
#pragma once

#include "client/bots/bot_pilot.h"
#include "client/player.h"
#include "server/settings.h"
#include "server/store/store.h"
#include "tools/harness/cheats/liar.h"
#include "tools/harness/network/virtual_runtime.h"

namespace throng {

class Master;
class Server;

enum class Exit { Clean, Crash };

template <typename... Programs>
void end_process(Exit exit, std::unique_ptr<VirtualRuntime>& runtime,
                 std::unique_ptr<Programs>&... programs) {
    if (runtime && exit == Exit::Crash) {
        runtime->kill();
    }
    (programs.reset(), ...);
    runtime.reset();
}

/// With a password that follows from the name.
LoginDetails simulated_login(const std::vector<Address>& server, const std::string& name);

class SimulatedServer {
public:
    /// Master and social server in one, on SQLite in memory.
    SimulatedServer(Network& network, const Conditions& conditions, ServerSettings settings);
    ~SimulatedServer();

    void start();
    void stop(Exit exit);
    /// It takes effect at the next start.
    void rotate_key();

    LoginDetails login_for(const std::string& name) const;

    Host& host() const { return host_; }
    Store& store() const { return *store_; }
    const Identity& authority() const { return authority_; }
    /// The social server's, which signs the certificates of peers.
    const Identity& identity() const { return identity_; }
    /// These are null while it is down.
    Server* server() const { return server_.get(); }
    Master* master() const { return master_.get(); }
    VirtualRuntime* runtime() const { return runtime_.get(); }

private:
    Network& network_;
    Host& host_;
    ServerSettings settings_;
    Identity authority_;
    Bytes key_history_;
    Identity identity_;
    std::unique_ptr<Store> store_;
    std::unique_ptr<VirtualRuntime> runtime_;
    std::unique_ptr<Master> master_;
    std::unique_ptr<Server> server_;
};

class SimulatedPlayer final : private Pilot {
public:
    SimulatedPlayer(Network& network, const Conditions& conditions, LoginDetails login);

    /// What each start uses. Its outcome, ending and pending results are taken care of here.
    PlayerSetup& setup() { return setup_; }

    /// Called when it gets a roster, and at each tick of its own tank.
    std::function<void()> on_group = [] {};
    std::function<void(const MatchView&)> on_tick = [](const auto&) {};

    /// Does nothing while it runs, or once it has played its match.
    void start();
    void stop(Exit exit);

    /// As when a frame hangs: the crowd stops and the controls stay as they are.
    void stall_game(Duration duration);
    /// Nudges one agent of its crowd after the next step.
    void corrupt_crowd() { corrupt_ = true; }

    /// For a player that is in a match.
    void start_cheat(CheatKind kind, double strength, PeerId victim);
    /// In place of a bot.
    void set_pilot(std::unique_ptr<Pilot> pilot) { pilot_ = std::move(pilot); }
    Driver& driver() { return driver_; }
    /// For a lie that no CheatKind tells, while it is in a group.
    void set_filters(Mesh::Filter outgoing, Mesh::Filter incoming) {
        liar_.group().mesh().set_filters(std::move(outgoing), std::move(incoming));
    }

    const std::string& name() const { return setup_.login.name; }
    Host& host() const { return host_; }
    const std::optional<MatchOutcome>& outcome() const { return outcome_; }
    const std::optional<Result<void>>& ending() const { return ending_; }
    /// These are null while it is not running, and the last while it is in no group.
    const Player* player() const { return player_.get(); }
    VirtualRuntime* runtime() const { return runtime_.get(); }
    const Group* group() const { return player_ ? player_->participant().group() : nullptr; }
    /// From the start of its match, or its roster if it comes late, until its log has the end.
    bool is_in_match() const;
    /// In a match, and a voter in its own committed log.
    bool is_playing() const;

private:
    Controls drive(const MatchView& view) override;
    void move(Tank& tank, const Controls& controls, const MatchView& view) override {
        driver_.move(tank, controls, view);
    }
    bool reads_swarms() const override { return pilot_->reads_swarms(); }
    void on_crowd_moved(Crowd& crowd);

    Network& network_;
    Host& host_;
    PlayerSetup setup_;
    std::unique_ptr<Pilot> pilot_;
    Driver driver_;
    Liar liar_{driver_};
    Controls controls_;
    TimePoint stalled_until_ = kLongAgo;
    bool corrupt_ = false;
    std::optional<MatchOutcome> outcome_;
    std::optional<Result<void>> ending_;
    std::unique_ptr<VirtualRuntime> runtime_;
    std::unique_ptr<Player> player_;
};

}  // namespace throng
