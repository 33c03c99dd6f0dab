#include "tools/harness/world.h"

#include "security/succession.h"
#include "server/server.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng {
namespace {

constexpr uint16_t kServerPort = 7777;

SecretKey draw_seed(Network& network) {
    SecretKey seed;
    network.random().fill(seed.bytes);
    return seed;
}

}  // namespace

LoginDetails simulated_login(const std::vector<Address>& server, const std::string& name) {
    return {.server_name = "simulated",
            .server_addresses = server,
            .name = name,
            .password = [name](const PublicKey&) { return "password of " + name; }};
}

SimulatedServer::SimulatedServer(Network& network, const Conditions& conditions,
                                 ServerSettings settings)
    : network_(network),
      host_(network.add_host(conditions)),
      settings_(std::move(settings)),
      authority_(draw_seed(network)),
      identity_(draw_seed(network)),
      store_(*Store::open(open_sqlite(":memory:"))) {
    settings_.listen.port = kServerPort;
}

SimulatedServer::~SimulatedServer() = default;

void SimulatedServer::start() {
    if (!server_) {
        runtime_ = std::make_unique<VirtualRuntime>(network_, host_);
        master_ = std::make_unique<Master>(
            *runtime_, MasterSettings{authority_, key_history_, PasswordCost::minimal()}, *store_);
        server_ = *Server::start(*runtime_, {settings_, identity_, master_.get()});
    }
}

void SimulatedServer::stop(Exit exit) {
    end_process(exit, runtime_, server_, master_);
}

void SimulatedServer::rotate_key() {
    const Identity next(draw_seed(network_));
    key_history_ = add_succession(key_history_, authority_, next.signing_key());
    authority_ = next;
}

LoginDetails SimulatedServer::login_for(const std::string& name) const {
    LoginDetails login = simulated_login(host_.addresses, name);
    for (Address& address : login.server_addresses) {
        address.port = kServerPort;
    }
    return login;
}

SimulatedPlayer::SimulatedPlayer(Network& network, const Conditions& conditions, LoginDetails login)
    : network_(network),
      host_(network.add_host(conditions)),
      setup_{.identity_seed = draw_seed(network), .login = std::move(login)},
      pilot_(std::make_unique<BotPilot>(network.random().next())),
      driver_(network.random().next()) {
    setup_.crowd.on_moved = [this](Crowd& crowd) { on_crowd_moved(crowd); };
    setup_.on_pending_results = [this](const PendingResults& kept) {
        setup_.pending_results = kept;
    };
    setup_.on_outcome = [this](const MatchOutcome& outcome) { outcome_ = outcome; };
    setup_.on_done = [this](const Result<void>& ending) { ending_ = ending; };
}

void SimulatedPlayer::start() {
    if (!player_ && !outcome_) {
        ending_.reset();
        runtime_ = std::make_unique<VirtualRuntime>(network_, host_);
        setup_.probe.on_start = [this](Group& group) {
            liar_.attach(group);
            on_group();
        };
        setup_.probe.sends_movement = [this](Tick tick) { return driver_.sends_movement(tick); };
        setup_.probe.on_sample = [this](event::Sample& sample) { liar_.on_sample(sample); };
        setup_.probe.on_result = [this](MatchResult& result) { liar_.on_result(result); };
        player_ = *Player::start(*runtime_, setup_, *this);
    }
}

void SimulatedPlayer::stop(Exit exit) {
    end_process(exit, runtime_, player_);
}

void SimulatedPlayer::start_cheat(CheatKind kind, double strength, PeerId victim) {
    if (!is_lie(kind)) {
        driver_.start(kind, strength);
        return;
    }
    const Match& match = *player_->match();
    liar_.start(kind, match, victim);
    // So close to the end, it waits for the true result and changes that.
    if (kind == CheatKind::FalseResult && match.view().end - match.view().time > 5s) {
        MatchResult made_up;
        liar_.on_result(made_up);
        player_->participant().report(made_up);
    }
}

void SimulatedPlayer::stall_game(Duration duration) {
    stalled_until_ = network_.now() + duration;
    if (runtime_) {
        runtime_->stall_workers(duration);
    }
}

bool SimulatedPlayer::is_in_match() const {
    return group() != nullptr && group()->roster().ruling.generation > 0 &&
           player_->match() != nullptr && !player_->match()->result();
}

bool SimulatedPlayer::is_playing() const {
    return is_in_match() && player_->match()->lineup().seat_of(group()->roster().self(), 0);
}

Controls SimulatedPlayer::drive(const MatchView& view) {
    on_tick(view);
    if (network_.now() >= stalled_until_) {
        controls_ = pilot_->drive(view);
    }
    return controls_;
}

void SimulatedPlayer::on_crowd_moved(Crowd& crowd) {
    std::vector<Agent> agents;
    if (std::exchange(corrupt_, false) && crowd.read(agents) && !agents.empty()) {
        Agent& agent = agents[network_.random().below(agents.size())];
        if (crowd.flock().scene().field) {
            agent.vx =
                agent.vx > 0 ? agent.vx - kFullFlow : agent.vx + kFullFlow;  // Cells stay put.
        } else {
            agent.x = (agent.x + crowd.flock().params().size_x / 3) % crowd.flock().params().size_x;
        }
        std::vector<int32_t> memory;
        THRONG_ASSERT(crowd.read_memory(memory));
        THRONG_ASSERT(crowd.restore(crowd.steps(), agents, memory));
    }
}

}  // namespace throng
