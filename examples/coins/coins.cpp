// A whole network game. Players run along a ring for coins, and the first to claim one has it.
//
//   coins serve ADDRESS           a server for matches of two
//   coins play ADDRESS NAME       a player
//   coins simulate SEED           four players behind bad NATs, whose super-peer crashes

#include <throng/net.h>
#include <throng/simulation.h>

#include <deque>
#include <iostream>
#include <random>

namespace net = throng::net;
using namespace std::chrono_literals;

constexpr int kRing = 40;
constexpr int kCoins = 25;

template <typename T>
T must(throng::Result<T> result) {
    if (!result) {
        std::cerr << result.error().message << '\n';
        std::exit(1);
    }
    return std::move(*result);
}

class Coins : public net::Game {
public:
    Coins(throng::Machine& machine, const net::ClientOptions& options)
        : name_(options.name),
          client_(must(net::Client::connect(machine, options, *this))),
          ticks_(machine.every(30ms, [this] { tick(); })) {
        client_->find_match();
    }

    int taken() const { return taken_; }
    bool is_super_peer() const { return super_peer_ == seat_; }
    const std::optional<net::Ending>& ending() const { return ending_; }

private:
    void on_match(const net::MatchInfo& match) override {
        seat_ = match.seat;
        place_ = 10 * seat_ % kRing;
        dice_.seed(match.seed);
        coin_ = dice_() % kRing;
    }

    void on_players(const std::vector<net::Player>& players) override {
        for (const net::Player& player : players) {
            teams_[player.seat] = player.team;
        }
    }

    // What must agree goes through the log. All peers see the same claim first.
    void on_event(net::Seat author, throng::Duration /*time*/, std::string_view claim) override {
        if (claim != std::to_string(taken_)) {
            return;
        }
        ++outcome_.points[author];
        ++outcome_.score[teams_[author]];
        coin_ = dice_() % kRing;
        if (++taken_ == kCoins) {
            std::ignore = client_->finish(outcome_);
        }
    }

    // Movement goes straight from peer to peer, and may be lost.
    void on_message(net::Seat from, std::string_view message) override {
        if (message.size() == 1) {
            others_[from] = static_cast<uint8_t>(message[0]) % kRing;
            routes_[from] = client_->link_to(from).value_or(net::Link()).route;
        }
    }

    void on_super_peer(net::Seat seat) override {
        super_peer_ = seat;
        if (is_super_peer()) {
            std::cout << name_ << " is the super-peer\n";
        }
    }

    void on_end(net::Ending ending, const std::string& reason) override {
        ending_ = ending;
        std::string ring(kRing, '.');
        std::string routes;
        for (const auto& [seat, place] : others_) {
            ring[place] = 'o';
            routes += "; " + routes_[seat];
        }
        ring[place_] = '@';
        std::cout << ring << ' ' << name_ << " sees " << outcome_.score[0] << ':'
                  << outcome_.score[1] << (ending == net::Ending::Recorded ? ", recorded" : ", ")
                  << reason << routes << '\n';
    }

    void on_failure(const throng::Error& error) override { must<int>(error); }

    void tick() {
        if (!client_->match_time() || taken_ == kCoins) {
            return;
        }
        const int ahead = (coin_ - place_ + kRing) % kRing;
        if (ahead != 0) {
            place_ = (place_ + (ahead <= kRing / 2 ? 1 : kRing - 1)) % kRing;
        } else if (std::exchange(claimed_, taken_) != taken_) {
            std::ignore = client_->propose(std::to_string(taken_));
        }
        const std::string place(1, static_cast<char>(place_));
        std::ignore = client_->broadcast(place, net::Delivery::Unreliable);
    }

    // The same on all peers.
    std::mt19937_64 dice_;
    int coin_ = 0;
    int taken_ = 0;
    std::map<net::Seat, int> teams_;
    net::Outcome outcome_;

    std::string name_;
    net::Seat seat_ = 0;
    int place_ = 0;
    int claimed_ = -1;
    std::optional<net::Seat> super_peer_;
    std::map<net::Seat, int> others_;
    std::map<net::Seat, std::string> routes_;
    std::optional<net::Ending> ending_;
    std::unique_ptr<net::Client> client_;
    std::shared_ptr<void> ticks_;
};

int simulate(uint64_t seed) {
    net::Simulation world(seed);
    const auto server = must(net::Server::start(
        world.add_machine(), {.listen = "[::]:7777", .players = 4, .seconds = 10}));
    std::vector<throng::Machine*> machines;
    std::deque<Coins> players;
    for (const char* name : {"wren", "heron", "swift", "plover"}) {
        const auto nat = players.size() < 2 ? net::Nat::PortRestricted : net::Nat::Symmetric;
        machines.push_back(&world.add_machine({.delay = 25ms, .loss = 0.03, .nat = nat}));
        players.emplace_back(*machines.back(), net::ClientOptions{server->address(), server->key(),
                                                                  name, "password"});
    }
    world.run_until([&] { return players[0].taken() >= kCoins / 2; }, 60s);
    for (size_t i = 0; i < players.size(); ++i) {
        if (players[i].is_super_peer()) {
            std::cout << "the super-peer crashes\n";
            world.crash(*machines[i]);
        }
    }
    world.run_for(60s);
    int recorded = 0;
    for (const Coins& player : players) {
        recorded += player.ending() == net::Ending::Recorded ? 1 : 0;
    }
    std::cout << "trace " << std::hex << world.trace_hash() << '\n';
    return recorded == 3 ? 0 : 1;
}

int main(int count, char** arguments) {
    const std::vector<std::string> words(arguments + 1, arguments + count);
    throng::Machine machine;
    if (words.size() == 2 && words[0] == "simulate") {
        return simulate(std::strtoull(words[1].c_str(), nullptr, 10));
    }
    if (words.size() == 2 && words[0] == "serve") {
        const auto server = must(net::Server::start(machine, {.listen = words[1], .seconds = 10}));
        std::cout << "listening on " << server->address() << std::endl;
        for (;;) {
            machine.run_for(1h);
        }
    }
    if (words.size() == 3 && words[0] == "play") {
        const Coins player(machine, {.server = words[1], .name = words[2], .password = "password"});
        while (!player.ending()) {
            machine.run_for(100ms);
        }
        return player.ending() == net::Ending::Recorded ? 0 : 1;
    }
    std::cerr << "Usage: coins serve ADDRESS | play ADDRESS NAME | simulate SEED\n";
    return 2;
}
