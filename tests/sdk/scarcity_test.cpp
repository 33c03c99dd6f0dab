#include <deque>

#include "support/testing.h"
#include "throng/net.h"
#include "throng/simulation.h"

namespace throng::net {
namespace {

/// Its state is a count and a checksum of the events.
struct Tally final : Game, Checkpointed {
    enum class Saves { Nothing, ItsState, SomethingOfItsOwn };

    Tally(Machine& machine, const Server& server, const std::string& name, Saves what)
        : saves(what),
          client(*Client::connect(machine, {server.address(), server.key(), name, "password"},
                                  *this)) {
        client->find_match();
    }

    void on_match(const MatchInfo& match) override {
        seat = match.seat;
        state = "0";
        calls = 0;
        EXPECT_TRUE(succeeds(client->propose("here before any checkpoint")));
    }
    void on_end(Ending /*ending*/, const std::string& reason) override { ended = reason; }
    void on_players(const std::vector<Player>& now) override { players = now.size(); }
    void on_event(Seat author, Duration /*time*/, std::string_view event) override {
        state = std::to_string(std::stoull(state) * 31 + author + event.size());
        ++calls;
    }
    void on_message(Seat /*from*/, std::string_view /*text*/) override { ++messages; }
    void on_slow(const std::string& cause) override { warnings.push_back(cause); }
    Checkpointed* checkpointed() override { return saves == Saves::Nothing ? nullptr : this; }
    std::string save() const override {
        return saves == Saves::ItsState ? state : std::to_string(seat);
    }
    bool load(std::string_view saved) override {
        state = saved;
        return can_load;
    }

    Saves saves;
    std::unique_ptr<Client> client;
    Seat seat = -1;
    std::string state;
    size_t players = 0;
    int calls = 0;
    int messages = 0;
    bool can_load = true;
    std::optional<std::string> ended;
    std::vector<std::string> warnings;
};

TEST(PublicNet, ALateJoinerStartsFromACheckpointOrElseGetsEveryEvent) {
    using enum Tally::Saves;
    for (const Tally::Saves saves : {ItsState, Nothing, SomethingOfItsOwn}) {
        SCOPED_TRACE(static_cast<int>(saves));
        Simulation world(1);
        const auto server =
            *Server::start(world.add_machine(), {.listen = "[::]:7777", .players = 3});
        std::deque<Tally> players;
        for (const char* name : {"wren", "finch", "heron"}) {
            players.emplace_back(world.add_machine({.download_kbit = 256}), *server, name, saves);
        }
        world.run_for(3s);
        const auto play = [&](int events) {
            for (int event = 0; event < events; ++event) {
                ASSERT_TRUE(succeeds(players[event % 2].client->propose(std::string(200, 'x'))));
                world.run_for(100ms);
            }
        };
        players[2].client->leave();
        play(1200);
        players[2].client->find_match();
        play(saves == ItsState ? 30 : 400);
        world.run_for(1s);
        EXPECT_EQ(players[2].players, 3);
        EXPECT_EQ(players[2].state, players[0].state);
        EXPECT_EQ(players[2].calls > 1200, saves != ItsState) << players[2].calls;

        // More than the outbox sends ahead of its commits.
        const int before = players[0].calls;
        for (int event = 0; event < 10; ++event) {
            ASSERT_TRUE(succeeds(players[2].client->propose(std::string(4000, 'x'))));
        }
        world.run_for(8s);
        EXPECT_EQ(players[0].calls, before + 10);

        if (saves == ItsState) {
            players[2].can_load = false;
            players[2].client->leave();
            players[2].client->find_match();
            world.run_for(6s);
            EXPECT_TRUE(contains(players[2].ended.value_or(""), "cannot read the state"));
        }
    }
}

TEST(PublicNet, WhatWasSentBeforeLeavingOrFinishingArrives) {
    for (const bool leaves : {true, false}) {
        Simulation world(1);
        const auto server = *Server::start(world.add_machine(), {.listen = "[::]:7777"});
        Tally wren(world.add_machine({.upload_kbit = leaves ? 0 : 256}), *server, "wren",
                   Tally::Saves::Nothing);
        Tally finch(world.add_machine(), *server, "finch", Tally::Saves::Nothing);
        world.run_for(5s);
        const int count = leaves ? 4 : 50;
        for (int message = 0; message < count; ++message) {
            ASSERT_TRUE(succeeds(
                wren.client->send(finch.seat, std::string(10000, 'x'), Delivery::Reliable)));
        }
        if (leaves) {
            wren.client->leave();
        } else {
            ASSERT_TRUE(succeeds(wren.client->finish({.score = {1, 0}})));
            ASSERT_TRUE(succeeds(finch.client->finish({.score = {1, 0}})));
        }
        world.run_for(30s);
        EXPECT_EQ(finch.messages, count);
    }
}

TEST(PublicNet, ABurstIsQueuedUpToTheLimitAndArrivesWhileEventsGoOn) {
    Simulation world(1);
    const auto server = *Server::start(world.add_machine(), {.listen = "[::]:7777"});
    Tally wren(world.add_machine({.upload_kbit = 2000}), *server, "wren", Tally::Saves::Nothing);
    Tally finch(world.add_machine(), *server, "finch", Tally::Saves::Nothing);
    world.run_for(5s);
    int accepted = 0;
    while (wren.client->send(finch.seat, std::string(60000, 'x'), Delivery::Reliable)) {
        ++accepted;
    }
    const SendQueue full = *wren.client->queue_to(finch.seat);
    EXPECT_LE(full.bytes, full.limit);
    EXPECT_GT(full.bytes + 60000, full.limit);
    EXPECT_FALSE(wren.client->queue_to(9));

    world.run_for(4s);
    finch.calls = 0;
    ASSERT_TRUE(succeeds(wren.client->propose("not behind the burst")));
    world.run_for(400ms);
    EXPECT_EQ(finch.calls, 1);
    EXPECT_NEAR(wren.client->queue_to(finch.seat)->bytes_per_second, 250000, 100000);
    world.run_for(10s);
    EXPECT_EQ(finch.messages, accepted);
    EXPECT_EQ(wren.client->queue_to(finch.seat)->bytes, 0);
}

}  // namespace
}  // namespace throng::net
