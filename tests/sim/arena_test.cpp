#include "shared/random.h"
#include "sim/arena/stimuli.h"
#include "sim/arena/tank.h"
#include "support/crowds.h"

namespace throng {
namespace {

using FlagPlace = FlagState::Place;

constexpr Seat kRed{0};
constexpr Seat kBlue{1};
constexpr Seat kOtherRed{2};
constexpr Spot kMidfield{10000, 3000};

struct Rules : testing::Test {
    Rules() { referee.set_players(0s, {{kRed, 0}, {kBlue, 1}, {kOtherRed, 0}}); }

    void move(Seat seat, Spot spot) { referee.apply(now, {}, event::Sample{{{seat, spot}}}); }
    void wait(Millis time) { referee.apply(now += time, {}, event::Sample{}); }
    void touch(Seat seat, Spot spot) {
        move(seat, spot);
        referee.apply(now, seat, event::Touch{spot});
    }
    void shoot(Seat seat, Seat victim) {
        referee.apply(now, seat,
                      event::Fire{++shot, referee.find(seat)->spot, {rules::kShotSpeed, 0}});
        referee.apply(now, seat, event::Hit{shot, victim});
    }
    void destroy(Seat seat, Seat victim) {
        move(seat, referee.find(victim)->spot);
        for (int hit = 0; hit < rules::kFullHealth; ++hit) {
            wait(rules::kReloadTime);
            shoot(seat, victim);
        }
    }

    Referee referee{100s};
    Millis now = rules::kCountdown;
    uint32_t shot = 0;
};

TEST_F(Rules, ACaptureScoresOnlyWhileTheOwnFlagIsHome) {
    touch(kRed, arena::kBases[1]);
    touch(kBlue, arena::kBases[0]);
    touch(kRed, arena::kBases[0]);
    EXPECT_EQ(referee.score(), (std::array<uint32_t, 2>{0, 0}));

    move(kBlue, kMidfield);
    destroy(kOtherRed, kBlue);
    EXPECT_EQ(referee.flags()[0].place, FlagPlace::Dropped);
    touch(kOtherRed, kMidfield);
    touch(kRed, arena::kBases[0]);
    EXPECT_EQ(referee.score(), (std::array<uint32_t, 2>{1, 0}));
    EXPECT_EQ(referee.flags()[1].place, FlagPlace::Home);
    EXPECT_EQ(referee.find(kRed)->points, rules::kPointsForCapture);
    EXPECT_EQ(referee.find(kOtherRed)->points, rules::kPointsForKill + rules::kPointsForReturn);
}

TEST_F(Rules, OfTwoWhoReachAFlagTheFirstInTheLogHasIt) {
    touch(kOtherRed, arena::kBases[1]);
    touch(kRed, arena::kBases[1]);
    EXPECT_TRUE(referee.carries_flag(kOtherRed));
    EXPECT_FALSE(referee.carries_flag(kRed));
}

TEST_F(Rules, ALeaversFlagDropsAndGoesHomeByItself) {
    touch(kRed, arena::kBases[1]);
    move(kRed, kMidfield);
    referee.set_players(now, {{kBlue, 1}});
    EXPECT_EQ(referee.flags()[1].spot, kMidfield);
    wait(rules::kFlagReturnDelay);
    EXPECT_EQ(referee.flags()[1].place, FlagPlace::Home);
}

TEST_F(Rules, ADestroyedTankCanDoNothingUntilItRespawns) {
    move(kBlue, arena::kBases[0]);
    destroy(kRed, kBlue);
    touch(kBlue, arena::kBases[0]);
    EXPECT_FALSE(referee.carries_flag(kBlue));
    wait(rules::kRespawnDelay);
    EXPECT_EQ(referee.find(kBlue)->health, rules::kFullHealth);
    EXPECT_EQ(referee.find(kBlue)->spot, arena::spawn_point(0, 1));
}

TEST(Spawning, NoTwoTanksShareASpotHoweverSeatsAreDealt) {
    Random random(1);
    Referee referee(100s);
    for (int round = 0; round < 50; ++round) {
        std::map<Seat, int> teams;
        while (teams.size() < 16) {
            const int seat = random.between(0, 47);
            teams[static_cast<Seat>(seat)] = seat / 5 % 2;
        }
        referee.set_players(0s, teams);
        std::set<std::pair<int, int>> spots;
        for (const auto& [seat, team] : teams) {
            spots.emplace(referee.find(seat)->spot.x, referee.find(seat)->spot.y);
        }
        EXPECT_EQ(spots.size(), teams.size());
    }
}

TEST_F(Rules, ImpossibleClaimsChangeNothing) {
    referee.apply(now, kRed, event::Touch{arena::kBases[1]});
    EXPECT_FALSE(referee.carries_flag(kRed));
    shoot(kRed, kBlue);
    shoot(kRed, kOtherRed);
    move(kBlue, referee.find(kRed)->spot);
    referee.apply(now, kRed, event::Hit{shot, kBlue});
    referee.apply(now, kRed, event::Hit{99, kBlue});
    EXPECT_EQ(referee.find(kBlue)->health, rules::kFullHealth);
    EXPECT_EQ(referee.find(kOtherRed)->health, rules::kFullHealth);
    for (int burst = 0; burst < 50; ++burst) {
        shoot(kRed, kBlue);
    }
    EXPECT_TRUE(referee.find(kBlue)->alive());
}

TEST_F(Rules, NothingCountsAfterTheEnd) {
    touch(kRed, arena::kBases[1]);
    move(kRed, arena::kBases[0]);
    referee.apply(referee.end(), kRed, event::Touch{arena::kBases[0]});
    EXPECT_FALSE(referee.over());
    wait(100s);
    EXPECT_TRUE(referee.over());
    EXPECT_EQ(referee.score()[0], 0);
}

TEST_F(Rules, ALureDrawsASwarmThatSlowsATank) {
    constexpr int kBirds = 10000;
    const auto pace_on_arrival = [&](bool lured) {
        Referee world = referee;
        world.apply(now, {}, event::Sample{{{kRed, kMidfield}}});
        if (lured) {
            world.apply(now, kRed, event::Lure{kMidfield});
        }
        world.apply(now, {}, event::Sample{{{kRed, arena::kBases[0]}}});
        const auto crowd = *make_crowd(*Flock::compile(arena::flock(kBirds, 1)), {});
        for (int step = 0; step < (lured ? 160 : 0); ++step) {
            EXPECT_TRUE(succeeds(crowd->step(stimuli_of(world).stimuli)));
        }
        world.apply(now, {}, event::Sample{{{kBlue, kMidfield}}});
        EXPECT_TRUE(succeeds(crowd->step(stimuli_of(world).stimuli)));
        return pace_in_swarm(crowd->contacts()[raw(kBlue)], kBirds);
    };
    EXPECT_EQ(pace_on_arrival(false), 1);
    const float pace = pace_on_arrival(true);
    EXPECT_LT(pace, 0.6);

    Tank tank;
    for (int tick = 0; tick < 120; ++tick) {
        tank.drive({.thrust = {1, 0}}, pace);
    }
    EXPECT_NEAR(tank.velocity.x, Tank::kMaxSpeed * pace, 0.01);
}

TEST_F(Rules, BirdsClearTheGroundAroundATank) {
    move(kRed, kMidfield);
    const auto crowd = *make_crowd(*Flock::compile(arena::flock(20000, 1)), {});
    std::vector<uint32_t> around;
    for (int step = 0; step < 60; ++step) {
        ASSERT_TRUE(succeeds(crowd->step(stimuli_of(referee).stimuli)));
        around.push_back(crowd->contacts()[raw(kRed)]);
    }
    EXPECT_GT(around.front(), 30);
    EXPECT_LT(around.back(), around.front() / 10);
}

TEST(Tank, NeverOutrunsItsLimitOrEntersAWallOrAPillar) {
    Random random(3);
    Tank tank{.position = arena::kBases[0].metres()};
    Controls controls;
    for (int tick = 0; tick < 60000; ++tick) {
        if (random.chance(0.004)) {
            controls.thrust = Vec2::from_angle(static_cast<float>(random.uniform(0, 6.3))) * 5;
        }
        tank.drive(controls, 1);
        tank.stay_in_arena();
        ASSERT_LE(tank.velocity.length(), Tank::kMaxSpeed + 0.01);
        ASSERT_TRUE(arena::contains(Spot::of(tank.position)));
        ASSERT_FALSE(arena::blocked(tank.position, tank.position, Tank::kRadius - 0.01F));
    }
}

TEST(Tank, TwoOnTheSameSpotPartInOppositeDirections) {
    Tank a{.position = {50, 50}};
    Tank b = a;
    const Vec2 seen = a.position;
    a.give_way(seen, true);
    b.give_way(seen, false);
    EXPECT_NEAR((a.position - b.position).length(), 2 * Tank::kRadius, 0.01);
}

}  // namespace
}  // namespace throng
