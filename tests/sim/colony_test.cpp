#include <numeric>

#include "sim/arena/stimuli.h"
#include "sim/scene/arena_wildlife.h"
#include "support/colonies.h"
#include "tools/ants/experiments.h"
#include "tools/crowd/crowd_export.h"

namespace throng {
namespace {

int64_t sum_of(const std::vector<int>& amounts) {
    return std::reduce(amounts.begin(), amounts.end(), int64_t{0});
}

TEST(Colony, FoodIsConservedInEveryStepAndRunsOut) {
    for (int seed = 1; seed <= 5; ++seed) {
        Colony colony(fmt::format(R"(agents = 300
            seed = {}
            world.width = 30
            nest = [{{ at = [8, 8] }}, {{ at = [22, 8] }}]
            food = [{{ at = [15, 14], amount = 7 }}, {{ at = [16, 15], amount = 501 }}, {{ at = [9, 9], amount = 1 }}])",
                                  seed));
        for (int step = 0; step < 1200; ++step) {
            const FoodTotals food = colony.run(1).food();
            ASSERT_EQ(sum_of(food.left) + food.carried + sum_of(food.stored), 509);
            ASSERT_GE(*std::min_element(food.left.begin(), food.left.end()), 0);
        }
        EXPECT_EQ(sum_of(colony.food().stored), 509);
        EXPECT_GT(std::min(colony.food().stored[0], colony.food().stored[1]), 0);
    }
}

TEST(Colony, PheromonesBeatNone) {
    const Experiment& without = foraging_experiments()[1];
    ASSERT_EQ(without.name, "no pheromones");
    for (uint64_t seed = 1; seed <= 4; ++seed) {
        const FlockScene scene = Scene::find("forage", {.seed = seed})->flock;
        EXPECT_GT(forage(scene, 3000)->stored.back(),
                  2 * forage(changed_by(without, scene), 3000)->stored.back());
    }
}

TEST(Colony, SettlesOnTheShortBridgeInFourSeedsOfFive) {
    int settled = 0;
    for (uint64_t seed = 101; seed <= 110; ++seed) {
        settled +=
            *short_bridge_share(seed, kBridgeSteps, true, seed % 2 == 0) >= kSettledShare ? 1 : 0;
    }
    EXPECT_GE(settled, 8);
}

TEST(Colony, ATrailIsStrongestNearTheFoodAndEvaporates) {
    const auto trail_after = [](const std::string& pheromone, int steps) {
        Colony colony(
            "agents = 1\nworld = { width = 60, depth = 9 }\nnest = [{ at = [55, 4.5], spread = 0 "
            "}]\n"
            "guide = [{ name = 'west', points = [[3, 4.5]] }]\n"
            "machines.text = 'machine m { state a { always -> b } state b { enter reward; lay; on "
            "spent -> c } state c {} }'\n"
            "steering = ["
            "{ behaviour = 'seek', target = 'west' }]\npheromone = { length = 30, faintest = "
            "0.01, " +
            pheromone + " }");
        return colony.run(steps).state().trails();
    };
    const auto total = [](const std::vector<TrailSpot>& spots) {
        return std::accumulate(
            spots.begin(), spots.end(), 0.0,
            [](double sum, const TrailSpot& spot) { return sum + spot.strength; });
    };
    const double laid = total(trail_after("persistence = 1", 400));
    EXPECT_EQ(total(trail_after("persistence = 1", 600)), laid);
    EXPECT_NEAR(total(trail_after("persistence = 1, reward = 42", 400)), 2 * laid, 0.01 * laid);
    // The sum of 1 / (1 + x / 10) over 30 m is 10 ln 4.
    EXPECT_NEAR(laid / total(trail_after("persistence = 1, falloff = 1000", 400)), 0.47, 0.03);
    EXPECT_NEAR(
        total(trail_after("persistence = 0.9", 440)) / total(trail_after("persistence = 0.9", 400)),
        0.81, 0.02);
}

TEST(Colony, DiggersCarveTunnelsAndOthersFollowThem) {
    const auto inside_after_digging = [](const std::string& steering) {
        Colony colony(
            "agents = 300\nworld.width = 50\nnest = [{ at = [8, 25] }]\n"
            "soft = [{ shape = 'box', at = [30, 25, -3], size = [24, 36, 12] }]\n" +
            steering);
        EXPECT_EQ(colony.state().dug_volume(), 0);
        const double early = colony.run(700).state().dug_volume();
        EXPECT_GT(early, 50);
        EXPECT_GT(colony.run(700).state().dug_volume(), early);
        const int dig =
            static_cast<int>(colony.flock().scene().colony->machine.ranges.at("dig").first);
        return colony.mean([dig](const AntPose& ant) {
            return ant.state != dig && std::abs(ant.foot[0] - 30) < 10 &&
                   std::abs(ant.foot[1] - 25) < 16 && ant.foot[2] < 7;
        });
    };
    const double following = inside_after_digging("");
    EXPECT_GT(following, 0.05);
    EXPECT_GT(following,
              1.3 * inside_after_digging("steering = [{ name = 'tunnel', weight = 0 }]"));
}

TEST(Colony, StatesHaveAnEntryAnExitAndAPrevious) {
    Colony colony(R"(agents = 1
        world.width = 20
        nest = [{ radius = 9, spread = 0 }]
        food = [{ at = [10, 10], radius = 9, amount = 5 }]
        machines.text = '''machine m {
            state start { always -> fetch }
            state fetch { enter take; exit drop; on loaded -> pause }
            state pause { always -> previous }
        }''')");
    std::vector<int> states;
    std::vector<int> stored;
    for (int step = 0; step < 6; ++step) {
        states.push_back(colony.run(1).ants()[0].state);
        stored.push_back(colony.food().stored[0]);
    }
    EXPECT_EQ(states, (std::vector{1, 2, 1, 2, 1, 2}));
    EXPECT_EQ(stored, (std::vector{0, 1, 1, 2, 2, 3}));
}

TEST(Colony, InTheArenaBothNestsFeedAndALureDrawsATrailAside) {
    const Flock flock = *Flock::compile(arena_wildlife("ants", 1500, 1));
    // Beside the way from the western nest to the food at (42, 28).
    const Stimulus lure = lure_at({7000, 4000});
    const auto trail_at_lure = [&](size_t lures) {
        Colony colony(flock);
        const std::vector<int> stored = colony.run(2400).food().stored;
        EXPECT_GT(std::min(stored[0], stored[1]), 100);
        float strength = 0;
        for (const TrailSpot& spot : colony.run(200, {&lure, lures}).state().trails()) {
            strength += std::hypot(spot.foot[0] - 70, spot.foot[1] - 40) < 13 ? spot.strength : 0;
        }
        return strength;
    };
    EXPECT_GT(trail_at_lure(1), 3 * trail_at_lure(0) + 100);
}

TEST(Colony, ASnapshotWithImpossibleMemoryIsRefused) {
    const Flock flock = *Flock::compile(arena_wildlife("wildlife", 320, 1));
    CrowdSnapshot state = *state_of(**make_crowd(flock, {}));
    ASSERT_TRUE(succeeds(decompress_snapshot(flock, compress_snapshot(state))));
    state.memory.back() = -1;
    EXPECT_TRUE(fails_with(decompress_snapshot(flock, compress_snapshot(state)), "do not fit"));
    state.memory.pop_back();
    EXPECT_TRUE(fails_with(decompress_snapshot(flock, compress_snapshot(state)), "damaged"));
}

TEST(Colony, PointsCarryEachAntsPose) {
    const Flock flock = built_in_flock("ants", 50);
    const CrowdSnapshot state = state_after(flock, 60);
    const std::string ply = crowd_as_ply(flock, state, false);
    EXPECT_TRUE(contains(ply, "element vertex 50\n"));
    const size_t header = ply.find("end_header\n") + 11;
    ASSERT_EQ(ply.size() - header, 50 * 19 * 4);
    ByteReader points(bytes_of(ply).subspan(header));
    for (const Agent& agent : state.agents) {
        const AntPose pose = ColonyState(flock, state.memory).pose_of(agent);
        std::array<float, 15> numbers{};
        std::generate(numbers.begin(), numbers.end(),
                      [&] { return std::bit_cast<float>(points.number<uint32_t>()); });
        const auto [x, y, z, w] = std::array{numbers[9], numbers[10], numbers[11], numbers[12]};
        EXPECT_EQ((Float3{numbers[0], numbers[1], numbers[2]}), pose.foot);
        // What the quaternion makes of the x axis and of the z axis.
        EXPECT_NEAR(2 * (x * y + z * w), pose.forward[1], 0.01);
        EXPECT_NEAR(2 * (x * z + y * w), pose.up[0], 0.01);
        EXPECT_EQ(numbers[13], pose.phase);
        EXPECT_EQ(points.number<uint32_t>(), pose.id);
        EXPECT_EQ(points.number<uint32_t>(), pose.state);
        points.take(8);
    }
}

}  // namespace
}  // namespace throng
