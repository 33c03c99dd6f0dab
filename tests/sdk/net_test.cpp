#include "throng/net.h"

#include <deque>

#include "support/testing.h"
#include "throng/simulation.h"

namespace throng::net {
namespace {

struct Notebook final : Game {
    Notebook(Machine& own, const Server& server, const std::string& name,
             const std::string& password = "password")
        : machine(own),
          client(*Client::connect(own, {server.address(), server.key(), name, password}, *this)) {
        client->find_match();
    }

    void on_match(const MatchInfo& match) override {
        seat = match.seat;
        history.clear();
    }
    void on_players(const std::vector<Player>& players) override {
        history.push_back(fmt::format("{} players", players.size()));
    }
    void on_event(Seat author, Duration time, std::string_view event) override {
        history.push_back(fmt::format("{} {} {}", author, time.count(), event));
        if (event == "end") {
            EXPECT_TRUE(
                fails_with(client->finish({.points = {{31, 1}}}), "nobody has played in seat 31"));
            EXPECT_TRUE(succeeds(client->finish({{1, 0}, {{author, 7}}})));
        } else if (event == "out" && author == seat && !std::exchange(has_left, true)) {
            client->leave();
        }
    }
    void on_message(Seat /*from*/, std::string_view text) override { message = text; }
    void on_super_peer(Seat leader) override { leads = leader == seat; }
    void on_end(Ending how, const std::string& /*reason*/) override { ending = how; }
    void on_failure(const Error& error) override { failed = error.message; }

    Machine& machine;
    std::unique_ptr<Client> client;
    Seat seat = -1;
    bool leads = false;
    bool has_left = false;  ///< On its return it hears all events again.
    std::vector<std::string> history;
    std::string message;
    std::string failed;
    std::optional<Ending> ending;
};

struct LateSigner final : Game {
    void on_end(Ending how, const std::string& /*reason*/) override { ending = how; }

    std::unique_ptr<Client> client;
    std::optional<Ending> ending;
};

TEST(PublicNet, AnEarlyWinnerIsToldRecordedWhenTheOthersFinishAMinuteLater) {
    for (const int players : {2, 3, 4}) {
        Simulation world(1);
        const auto server =
            *Server::start(world.add_machine(), {.listen = "[::]:7777", .players = players});
        const Notebook winner(world.add_machine(), *server, "winner");
        std::deque<LateSigner> losers;
        for (int number = 1; number < players; ++number) {
            LateSigner& loser = losers.emplace_back();
            loser.client = *Client::connect(
                world.add_machine(),
                {server->address(), server->key(), fmt::format("loser {}", number), "password"},
                loser);
            loser.client->find_match();
        }
        world.run_for(5s);
        ASSERT_TRUE(succeeds(winner.client->propose("end")));
        world.run_for(1s);
        ASSERT_TRUE(succeeds(losers.front().client->propose("last words")));
        world.run_for(64s);
        for (const LateSigner& loser : losers) {
            ASSERT_TRUE(succeeds(loser.client->finish({{1, 0}, {{winner.seat, 7}}})));
        }
        world.run_for(2s);
        EXPECT_EQ(winner.ending, Ending::Recorded) << players;
        EXPECT_EQ(losers.back().ending, Ending::Recorded) << players;
    }
}

TEST(PublicNet, PlayersKeepOneHistoryThroughFaultsAndReturns) {
    for (uint64_t seed = 1; seed <= 4; ++seed) {
        Simulation world(seed);
        const auto server = *Server::start(world.add_machine(),
                                           {.listen = "[::]:7777", .players = 4, .seconds = 40});
        std::deque<Notebook> players;
        for (const Nat nat : {Nat::None, Nat::Restricted, Nat::Symmetric, Nat::Symmetric}) {
            players.emplace_back(world.add_machine({.jitter = 5ms, .loss = 0.02, .nat = nat}),
                                 *server, fmt::format("player {}", players.size()));
        }
        world.run_for(5s);
        std::vector<Notebook*> others;
        for (Notebook& player : players) {
            ASSERT_TRUE(succeeds(player.client->propose("hello")));
            player.leads ? world.crash(player.machine) : others.push_back(&player);
        }
        ASSERT_EQ(others.size(), 3);
        world.block(others[0]->machine, others[1]->machine, 3s);
        world.run_for(8s);
        ASSERT_TRUE(succeeds(others[2]->client->propose("out")));
        world.run_for(2s);
        EXPECT_TRUE(fails_with(others[2]->client->propose("x"), "in no match"));
        others[2]->client->find_match();
        world.run_for(9s);
        ASSERT_TRUE(
            succeeds(others[0]->client->send(others[2]->seat, "welcome back", Delivery::Reliable)));
        world.isolate(others[1]->machine, 1s);
        world.freeze(others[0]->machine, 500ms);
        world.run_for(8s);
        ASSERT_TRUE(succeeds(others[1]->client->propose("end")));
        world.run_for(15s);
        EXPECT_EQ(others[2]->message, "welcome back");
        for (const Notebook* player : others) {
            EXPECT_EQ(player->history, others[0]->history);
            EXPECT_EQ(player->ending, Ending::Recorded) << seed;
        }
    }
}

TEST(PublicNet, LimitsAndMistakesAreNamed) {
    Simulation world(1);
    Machine& machine = world.add_machine();
    EXPECT_TRUE(fails_with(Server::start(machine, {.players = 17}), "1 to 16 players"));
    EXPECT_TRUE(fails_with(Server::start(machine, {.listen = "7777"}), "HOST:PORT"));
    const auto server = *Server::start(machine, {.listen = "[::]:7777"});
    Notebook wren(world.add_machine(), *server, "wren");
    const Notebook heron(world.add_machine(), *server, "heron");
    EXPECT_TRUE(fails_with(Client::connect(machine, {.name = "a", .password = "b"}, wren), "8"));
    world.run_for(3s);
    EXPECT_EQ(wren.client->server_key(), server->key());
    EXPECT_EQ(wren.client->link_to(heron.seat)->route, "direct");
    EXPECT_TRUE(fails_with(wren.client->propose(std::string(4097, 'x')), "4096"));
    for (const auto& [delivery, most] :
         {std::pair(Delivery::Unreliable, 1000), {Delivery::Reliable, 65000}}) {
        ASSERT_TRUE(succeeds(wren.client->broadcast(std::string(most, 'x'), delivery)));
        EXPECT_FALSE(wren.client->broadcast(std::string(most + 1000, 'x'), delivery));
        world.run_for(1s);
        EXPECT_EQ(heron.message.size(), most);
    }
    const Notebook impostor(world.add_machine(), *server, "WREN", "something else");
    world.run_for(3s);
    EXPECT_TRUE(contains(impostor.failed, "wrong password"));
}

TEST(PublicNet, AGameThatOnlyPollsPlaysOverRealUdpAndItsAccountsLast) {
    const ScratchFolder folder;
    std::string key;
    for (const char* password : {"password", "another one"}) {
        Machine machine;
        const auto server = *Server::start(machine, {"127.0.0.1:0", folder / "data", 1, 1});
        EXPECT_EQ(key.empty() ? key = server->key() : key, server->key());
        Notebook player(machine, *server, "wren", password);
        const auto ticks =
            machine.every(10ms, [&] { std::ignore = player.client->propose("end"); });
        while (!player.ending && player.failed.empty() && machine.now() < 60s) {
            machine.poll();
        }
        EXPECT_EQ(player.ending == Ending::Recorded, password == std::string("password"));
    }
}

}  // namespace
}  // namespace throng::net
