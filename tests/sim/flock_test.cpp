#include <cmath>

#include "sim/arena/arena.h"
#include "sim/crowd/cpu/neighbours.h"
#include "sim/crowd/flock_statistics.h"
#include "support/crowds.h"

namespace throng {
namespace {

TEST(Grid, FindsExactlyTheNeighboursThatBruteForceFinds) {
    for (const FlockScene& scene :
         {open_flock(2, 1500, 1), open_flock(3, 1500, 2), arena::flock(1500, 3)}) {
        const Flock flock = *Flock::compile(scene);
        const auto crowd = *make_crowd(flock, {});
        for (int step = 0; step < 60; ++step) {
            ASSERT_TRUE(succeeds(crowd->step()));
        }
        const std::vector<Agent> agents = agents_of(*crowd);
        std::vector<std::pair<int, int>> expected;
        for (const Agent& a : agents) {
            for (const Agent& b : agents) {
                const double distance =
                    std::hypot(a.x / 64 - b.x / 64, a.y / 64 - b.y / 64, a.z / 64 - b.z / 64);
                if (a.id != b.id && distance < 127.999) {
                    expected.emplace_back(a.id, b.id);
                }
            }
        }
        std::vector<std::pair<int, int>> found;
        const NeighbourFinder finder(flock, agents);
        for (const Agent& agent : agents) {
            finder.for_each_near(
                agent, [&](const Agent& other) { found.emplace_back(agent.id, other.id); });
        }
        std::sort(found.begin(), found.end());
        EXPECT_GT(expected.size(), 5 * agents.size());
        EXPECT_TRUE(found == expected);
    }
}

TEST(Scene, OpenFlocksStartWithAboutTwentyNeighbours) {
    for (const int dimensions : {2, 3}) {
        for (const int agents : {1000, 30000}) {
            const Flock flock = *Flock::compile(open_flock(dimensions, agents, 1));
            EXPECT_NEAR(measure_flock(flock, flock.initial_agents()).mean_neighbours, 20, 1);
        }
    }
}

TEST(Scene, TheArenaHoldsAnyCrowdThatAServerMayAskFor) {
    for (int agents = 1 << 20; agents > 0; agents = agents * 9 / 10) {
        EXPECT_TRUE(succeeds(Flock::compile(arena::flock(agents, 1)))) << agents;
    }
    EXPECT_TRUE(succeeds(Flock::compile(arena::flock(0, 1))));
}

TEST(Scene, WhatWouldOverflowIsRefusedByName) {
    const FixedVec3 size{10, 10, 0};
    EXPECT_TRUE(fails_with(Flock::compile({.agents = kMaxAgents + 1, .size = size}), "4194304"));
    EXPECT_TRUE(fails_with(Flock::compile({.size = {9000, 10, 0}}), "4096 times the sight"));
    EXPECT_TRUE(fails_with(Flock::compile({.size = {8000, 8000, 8000}}), "cells"));
    EXPECT_TRUE(fails_with(Flock::compile({.size = size, .max_speed = 8}), "under 7.81"));
    EXPECT_TRUE(fails_with(Flock::compile({.size = size, .cohesion = 60}), "accelerations"));
    EXPECT_TRUE(fails_with(Flock::compile({.size = size, .sight = 0}), "sight above zero"));
}

/// How the velocity of an agent that flies along x changes because of one other.
struct Encounter : testing::Test {
    std::pair<int, int> turn(int dx, int dy, int other_vy,
                             std::span<const Stimulus> stimuli = {}) const {
        const auto after = [&](int x, int y, std::span<const Stimulus> felt) {
            const auto crowd = *make_crowd(*Flock::compile(scene), {Backend::Scalar});
            const std::array agents{Agent{kMiddle, kMiddle, 0, 0, 800, 0},
                                    Agent{x, y, 0, 1, 0, other_vy}};
            EXPECT_TRUE(succeeds(crowd->restore(0, agents)) && succeeds(crowd->step(felt)));
            return agents_of(*crowd)[0];
        };
        const Agent alone = after(0, 0, {});
        const Agent met = after(kMiddle + dx, kMiddle + dy, stimuli);
        return {met.vx - alone.vx, met.vy - alone.vy};
    }

    static constexpr int kMetre = 4096;
    static constexpr int kMiddle = 10 * kMetre;
    FlockScene scene{
        .agents = 2, .size = {20, 20, 0}, .separation = 0, .alignment = 0, .cohesion = 0};
};

TEST_F(Encounter, CohesionPullsWithinSightOnly) {
    scene.cohesion = 10;
    EXPECT_GT(turn(0, 2 * kMetre - 64, 0).second, 0);
    EXPECT_EQ(turn(0, 2 * kMetre, 0).second, 0);
}

TEST_F(Encounter, SeparationPushesWithinPersonalSpaceOnly) {
    scene.separation = 10;
    EXPECT_LT(turn(0, kMetre / 2, 0).second, 0);
    EXPECT_EQ(turn(0, kMetre, 0).second, 0);
}

TEST_F(Encounter, AlignmentFollowsWhatIsInViewOrInContact) {
    scene.alignment = 10;
    EXPECT_LT(turn(kMetre, 0, -800).second, 0);
    EXPECT_GT(turn(-kMetre / 2, kMetre, 800).second, 0);
    EXPECT_EQ(turn(-kMetre, kMetre / 2, 800).second, 0);
    EXPECT_GT(turn(-kMetre / 4, 0, 800).second, 0);
    scene.view_cosine = -1;
    EXPECT_GT(turn(-kMetre, 0, 800).second, 0);
}

TEST_F(Encounter, StimuliRepelOrAttractWithinTheirRadius) {
    const auto feel = [&](const Stimulus& stimulus) {
        return turn(9 * kMetre, 0, 0, std::array{stimulus}).second;
    };
    EXPECT_LT(feel({{10, 13, 0}, 6, -20}), 0);
    EXPECT_GT(feel({{10, 13, 0}, 6, 20}), 0);
    EXPECT_EQ(feel({{10, 17, 0}, 6, -20}), 0);
    EXPECT_EQ(feel({{10, 13, 0}, 6, 20, 4}), 0);
}

}  // namespace
}  // namespace throng
