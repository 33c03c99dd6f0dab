#include "client/replay/spectator.h"
#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"
#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

struct ReplayPlayers : testing::Test {
    explicit ReplayPlayers(int seconds = 30)
        : lobby({.match_players = 3,
                 .match_bots = 1,
                 .match_seconds = seconds,
                 .crowd_agents = 300}) {
        for (const char* name : {"Kestrel", "Heron", "Plover"}) {
            players.emplace_back(lobby.network, Conditions{.jitter = 5ms, .loss = 0.01},
                                 lobby.server.login_for(name));
        }
    }

    void start() {
        for (SimulatedPlayer& player : players) {
            player.start();
        }
    }
    MatchId match() const { return players[0].group()->roster().match(); }

    /// Logs in, and watches the first match that the server lists.
    ReplayPlayer& watch(std::unique_ptr<Player>& player, std::optional<Spectator>& spectator,
                        const Conditions& line = {.loss = 0.02}) {
        VirtualRuntime& runtime =
            runtimes.emplace_back(lobby.network, lobby.network.add_host(line));
        player = *Player::start(
            runtime,
            {.identity_seed = SecretKey(runtime.random_bytes<32>()),
             .login = lobby.server.login_for(fmt::format("onlooker {}", runtimes.size())),
             .looks_for_matches = false,
             .on_footage =
                 [&spectator](const wire::Footage& footage) { spectator->receive(footage); }},
            pilot);
        EXPECT_TRUE(lobby.network.run_until([&] { return player->participant().logged_in(); }, 5s));
        return spectator.emplace(runtime, player->participant().link(), match(), CrowdSetup())
            .replay_player();
    }

    Lobby lobby;
    std::deque<SimulatedPlayer> players;
    std::deque<VirtualRuntime> runtimes;
    BotPilot pilot{1};
    std::array<std::unique_ptr<Player>, 2> onlookers;
    std::array<std::optional<Spectator>, 2> spectators;
};

TEST_F(ReplayPlayers, AReplayShowsTheSameAtAnyMomentHoweverItGetsThere) {
    Bytes recorded;
    players[0].setup().on_replay = [&](MatchId, const Bytes& replay) { recorded = replay; };
    start();
    ASSERT_TRUE(lobby.network.run_until([&] { return players[0].outcome().has_value(); }, 60s));
    const ReplayFile file = *ReplayFile::open(recorded);
    VirtualRuntime runtime(lobby.network, lobby.network.add_host());
    ReplayPlayer replay_player(runtime, file.recorder.match, file.recorder.issuer, {}, {});
    replay_player.add(file.records);
    replay_player.close();
    std::map<Duration, MatchView> views;
    std::map<uint32_t, uint64_t> hashes;
    replay_player.on_tick = [&] {
        views.emplace(replay_player.view()->time, *replay_player.view());
        const CrowdHash& crowd = replay_player.crowd_hash();
        EXPECT_EQ(hashes.emplace(crowd.step, crowd.hash).first->second, crowd.hash);
    };
    lobby.network.run_for(34s);
    EXPECT_TRUE(replay_player.is_whole() && !replay_player.fault());
    EXPECT_EQ(replay_player.crowd_hash().hash, players[0].outcome()->crowd.hash);
    EXPECT_EQ(replay_player.names().size(), 4);

    replay_player.set_paused(true);
    Random random(1);
    for (int seek = 0; seek < 12; ++seek) {
        const Duration wanted = random.between(3s, 31s);
        replay_player.seek(wanted);
        lobby.network.run_for(200ms);
        EXPECT_EQ(replay_player.crowd()->steps(),
                  crowd_steps_at(std::chrono::floor<Millis>(wanted)));
        const MatchView& view = *replay_player.view();
        ASSERT_EQ(view.time, wanted / kTickLength * kTickLength);
        for (const TankView& earlier : views.at(view.time).tanks) {
            EXPECT_EQ(view.find(earlier.seat)->health, earlier.health);
            EXPECT_LT((view.find(earlier.seat)->tank.position - earlier.tank.position).length(),
                      1.5);
        }
    }
}

TEST_F(ReplayPlayers, ASpectatorFollowsToTheEndThoughPlayersAndOtherSpectatorsFail) {
    start();
    lobby.network.run_for(8s);
    const ReplayPlayer& replay_player = watch(onlookers[0], spectators[0]);
    watch(onlookers[1], spectators[1]);
    lobby.network.run_for(4s);
    const MatchView& played = players[0].player()->match()->view();
    EXPECT_LT(played.time - replay_player.view()->time, 1500ms);
    EXPECT_EQ(replay_player.view()->tanks.size(), 4);
    EXPECT_EQ(players[0].group()->roster().members.size(), 3);
    EXPECT_EQ(players[0].group()->log().replica().voters().size(), 3);

    // Whoever films sends the server far more than the others do.
    std::map<Address::Host, size_t> sent;
    lobby.network.set_tap([&](const Address& from, const Address& to, ByteView datagram) {
        sent[from.host] += to.port == 7777 ? datagram.size() : 0;
    });
    lobby.network.run_for(1s);
    const auto films = [&](const SimulatedPlayer& player) {
        return sent[player.host().addresses[0].host] > 3000;
    };
    ASSERT_EQ(std::count_if(players.begin(), players.end(), films), 1);
    const SimulatedPlayer& survivor = *std::find_if_not(players.begin(), players.end(), films);
    std::find_if(players.begin(), players.end(), films)->stop(Exit::Crash);
    lobby.network.set_tap(nullptr);
    runtimes[1].freeze(1h);

    ASSERT_TRUE(lobby.network.run_until([&] { return survivor.outcome().has_value(); }, 22s));
    EXPECT_TRUE(survivor.outcome()->result_recorded);
    lobby.network.run_for(3s);
    EXPECT_TRUE(spectators[0]->replay_player().is_whole());
    EXPECT_EQ(spectators[0]->replay_player().crowd_hash().hash, survivor.outcome()->crowd.hash);
}

struct LongReplays : ReplayPlayers {
    LongReplays() : ReplayPlayers(125) {}
};

TEST_F(LongReplays, ASpectatorOfALongMatchStartsAtACheckpointAndGetsTheSameCrowd) {
    start();
    lobby.network.run_for(110s);
    ReplayPlayer& replay_player = watch(onlookers[0], spectators[0]);
    ASSERT_TRUE(lobby.network.run_until([&] { return players[0].outcome().has_value(); }, 60s));
    lobby.network.run_for(3s);
    EXPECT_TRUE(replay_player.is_whole() && !replay_player.fault());
    EXPECT_GT(replay_player.start(), 80s);
    EXPECT_EQ(replay_player.crowd_hash().hash, players[0].outcome()->crowd.hash);
    EXPECT_EQ(replay_player.names().size(), 4);

    replay_player.seek(0s);
    lobby.network.run_for(1s);
    EXPECT_NEAR(in_seconds(replay_player.view()->time - replay_player.start()), 1, 0.1);
    EXPECT_EQ(replay_player.view()->tanks.size(), 4);
}

TEST_F(LongReplays, ASpectatorOnASlowLineGetsNothingTwiceAndSlowsNobodyElse) {
    start();
    lobby.network.run_for(40s);
    watch(onlookers[0], spectators[0], {.download_kbit = 56, .queue_bytes = 65536});
    lobby.network.run_for(30s);
    const Endpoint& server = lobby.server.server()->endpoint();
    EXPECT_LT(server.largest_queue(), 40000);
    EXPECT_FALSE(server.uplink().known_limit());
    EXPECT_GT(onlookers[0]->endpoint().traffic().bytes_received, 0.7 * 30 * 56 * 125);
}

TEST_F(ReplayPlayers, AMatchFromALobbyWithAPasswordCannotBeWatched) {
    wire::SocialRequest request;
    request.mutable_enter_lobby()->set_name("den");
    request.mutable_enter_lobby()->set_password("owl");
    request.mutable_enter_lobby()->mutable_settings();
    for (SimulatedPlayer& player : players) {
        player.setup().lobby = serialise(request);
    }
    start();
    lobby.network.run_for(4s);
    const ReplayPlayer& replay_player = watch(onlookers[0], spectators[0]);
    Guest& asker = lobby.add();
    asker.ask([](auto& asked) { asked.set_list_matches(true); });
    lobby.network.run_for(2s);
    EXPECT_TRUE(replay_player.view() == nullptr && replay_player.fault());
    EXPECT_TRUE(asker.social.back().has_matches() &&
                asker.social.back().matches().matches().empty());
}

}  // namespace
}  // namespace throng
