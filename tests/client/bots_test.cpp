#include "client/bots/pathfinder.h"
#include "client/bots/perception.h"
#include "client/bots/tactics.h"
#include "support/testing.h"
#include "tools/harness/run.h"
#include "tools/team/tournament.h"

namespace throng {
namespace {

/// Follows the waypoints as a tank would, and gives the seconds to `goal`.
double drive(Vec2 from, Vec2 goal, const SwarmMap* seen, const SwarmMap* felt = nullptr) {
    Tank tank{from};
    tank.stay_in_arena();
    Vec2 waypoint;
    int tick = 0;
    for (; (goal - tank.position).length() > 3 && tick < 3600; ++tick) {
        waypoint = tick % 15 == 0 ? next_waypoint(tank.position, goal, seen) : waypoint;
        tank.drive({(waypoint - tank.position).direction()},
                   felt != nullptr ? felt->pace_in(SwarmMap::cell_at(tank.position)) : 1);
        tank.stay_in_arena();
    }
    return tick / 60.0;
}

TEST(Pathfinder, ReachesAnyPlaceFromAnyOtherWithLittleDetour) {
    Random random(1);
    const auto anywhere = [&] {
        Tank tank{Vec2{static_cast<float>(random.uniform(0, 200)),
                       static_cast<float>(random.uniform(0, 130))}};
        tank.stay_in_arena();
        return tank.position;
    };
    for (int trip = 0; trip < 300; ++trip) {
        // The first goes from base to base, straight at the middle pillar.
        const Vec2 from = trip == 0 ? arena::kBases[0].metres() : anywhere();
        const Vec2 goal = trip == 0 ? arena::kBases[1].metres() : anywhere();
        EXPECT_LT(drive(from, goal, nullptr), (goal - from).length() / Tank::kMaxSpeed * 1.1 + 1.3)
            << trip;
    }
}

TEST(Pathfinder, GoesRoundASwarmThatItCanSee) {
    const Flock flock = *Flock::compile(arena::flock(20000, 1));
    std::vector<Agent> agents = flock.initial_agents();
    const auto units = [&](double metres) {
        return static_cast<int>(metres / flock.metres_per_unit());
    };
    Random random(1);
    for (size_t bird = 0; bird < 4000; ++bird) {
        agents[bird].x = units(random.uniform(85, 115));
        agents[bird].y = units(random.uniform(30, 50));
    }
    const SwarmMap swarms(flock, agents);
    EXPECT_LT(swarms.pace_in(SwarmMap::cell_at({100, 40})), 0.5);
    EXPECT_EQ(swarms.pace_in(SwarmMap::cell_at({100, 100})), 1);
    EXPECT_LT(drive({60, 40}, {135, 40}, &swarms, &swarms) + 1.5,
              drive({60, 40}, {135, 40}, nullptr, &swarms));
    EXPECT_EQ(next_waypoint({10, 38}, {130, 38}, &swarms).x, 130);
}

TEST(Perception, ABotNeitherSeesNorShootsWhatIsFarOrBehindAPillar) {
    const auto view_with = [](Vec2 opponent) {
        return MatchView{.time = 5s,
                         .tanks = {{Seat{0}, 0, 4, false, 0, {{85, 65}}},
                                   {Seat{1}, 1, 4, false, 0, {opponent}},
                                   {Seat{2}, 0, 4, false, 0, {{190, 120}}}}};
    };
    EXPECT_EQ(perceive(view_with({85, 40})).tanks.size(), 3);
    EXPECT_TRUE(BotPilot(1).drive(view_with({85, 40})).fire);
    const Controls alone = BotPilot(1).drive(view_with({195, 5}));
    for (const Vec2 hidden : {Vec2{112, 65}, Vec2{85, 125}}) {
        EXPECT_EQ(perceive(view_with(hidden)).find(Seat{1}), nullptr);
        const Controls controls = BotPilot(1).drive(view_with(hidden));
        EXPECT_FALSE(controls.fire);
        EXPECT_EQ(controls.thrust.angle(), alone.thrust.angle());
    }
}

TEST(Lineup, BotsEvenTheTeamsLiveWithTheirOwnAndMoveOnlyWhenTheyMust) {
    Random random(1);
    for (int round = 0; round < 200; ++round) {
        Lineup lineup(random.between(0, 16));
        std::map<Seat, Lineup::Place> before;
        for (int change = 0; change < 6; ++change) {
            std::vector<Voter> voters;
            std::map<PeerId, int> teams;
            std::set<int> manned;
            for (uint8_t seat = 0; seat < 6; ++seat) {
                if (random.chance(0.5) || (seat == 5 && voters.empty())) {
                    voters.push_back(
                        {PeerId(seat + 1), Seat{seat}, static_cast<uint8_t>(seat % 2)});
                    manned.insert(teams[voters.back().peer] = seat % 2);
                }
            }
            const auto fit = [&](const Lineup::Place& place) {
                return teams.contains(place.host) &&
                       (teams[place.host] == place.team || !manned.contains(place.team));
            };
            lineup.set_voters(voters);
            std::array<int, 2> sizes{};
            for (const auto& [seat, place] : lineup.places()) {
                ++sizes[place.team];
                ASSERT_TRUE(fit(place));
                if (Lineup::is_bot(seat) && change > 0) {
                    ASSERT_EQ(place.team, before[seat].team);
                    ASSERT_TRUE(place.host == before[seat].host || !fit(before[seat]));
                    ASSERT_EQ(lineup.seat_of(PeerId{9}, raw(seat)), std::nullopt);
                }
            }
            if (change == 0 && lineup.places().size() >= voters.size() + 3) {
                ASSERT_LE(std::abs(sizes[0] - sizes[1]), 1);
            }
            before = lineup.places();
        }
    }
}

TEST(HostedBots, GoOnFromWhereTheyWereWhenTheirHostsLeave) {
    Scenario scenario = Scenario::calm(4);
    scenario.bots = 4;
    scenario.match_seconds = 45;
    scenario.faults = {{FaultKind::Quit, 6s, {}, Target{1}},
                       {FaultKind::Crash, 10s, {}, Target{3}}};
    throng::Run run(scenario, 1);
    run.play_for(4s);
    const Match& match = *run.player(2).player()->match();
    std::map<Seat, std::pair<uint32_t, Spot>> last;
    std::map<Seat, std::set<PeerId>> hosts;
    std::map<Seat, double> driven;
    for (int step = 0; step < 100; ++step) {
        const Millis before = match.referee().time();
        run.play_for(250ms);
        // The log stands still while a super-peer is replaced.
        const auto reach = static_cast<int32_t>(
            900 * std::max<int64_t>((match.referee().time() - before).count(), 250) / 250);
        for (const auto& [seat, place] : match.lineup().places()) {
            const TankState& tank = *match.referee().find(seat);
            const auto [life, spot] = std::exchange(last[seat], {tank.life, tank.spot});
            hosts[seat].insert(place.host);
            if (life == tank.life) {
                EXPECT_TRUE(tank.spot.within(spot, reach)) << int{raw(seat)} << " at " << step;
                driven[seat] += step > 60 ? (tank.spot.metres() - spot.metres()).length() : 0;
            }
        }
    }
    int moved = 0;
    for (const auto& [seat, place] : match.lineup().places()) {
        moved += hosts[seat].size() > 1 ? 1 : 0;
        EXPECT_GT(driven[seat], 20) << int{raw(seat)};
    }
    EXPECT_EQ(moved, 2);
    const Recording recording = run.finish();
    EXPECT_TRUE(recording.completed && recording.violations.empty());
}

TEST(HostedBots, TheirTeamGoesThroughAllFourPlansAndThePlayerHasARoleToo) {
    Scenario scenario = Scenario::calm(2);
    scenario.bots = 4;
    scenario.match_seconds = 180;
    std::set<std::string> plans;
    // Guards seldom let both flags get away, so it may take several matches.
    for (uint64_t seed = 1; seed <= 60 && plans.size() < 4; ++seed) {
        throng::Run run(scenario, seed);
        run.play_for(4s);
        for (int step = 0; step < 680; ++step) {
            run.play_for(250ms);
            for (const int player : {1, 2}) {
                const Match& match = *run.player(player).player()->match();
                ASSERT_TRUE(duty_of(match.view().briefing.role));
                plans.insert(match.teams().proxy_of(match.view().seat)->intentions().plans.at(0));
            }
        }
    }
    EXPECT_EQ(plans,
              (std::set<std::string>{"attack", "bring_it_home", "get_any_flag", "stand_off"}));
}

TEST(HostedBots, ATeamFollowsTheProgramOfItsLongestServingPlayer) {
    Network network(1);
    SimulatedServer server(network, {}, {.match_players = 4, .crowd_agents = 0});
    server.start();
    std::deque<SimulatedPlayer> players;
    for (const char* name : {"first", "second", "third", "fourth"}) {
        players.emplace_back(network, Conditions(), server.login_for(name));
        players.front().setup().team_program = fixed_roles_team_program();
        players.back().start();
        network.run_for(1s);
    }
    network.run_for(2s);
    for (size_t seat = 0; seat < 4; ++seat) {
        const Proxy* proxy =
            players[seat].player()->match()->teams().proxy_of(static_cast<Seat>(seat));
        EXPECT_EQ(proxy->intentions().plans.at(0), seat % 2 == 0 ? "play" : "attack");
    }
}

TEST(Tournament, IntervalsAreWilsons) {
    const auto [low, high] = wilson_interval(81, 100);
    EXPECT_NEAR(low, 0.7222, 1e-4);
    EXPECT_NEAR(high, 0.8749, 1e-4);
}

}  // namespace
}  // namespace throng
