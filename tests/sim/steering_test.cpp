#include <set>

#include "support/colonies.h"
#include "support/pictures.h"

namespace throng {
namespace {

constexpr const char* kOneState =
    "agents = 60\nworld.width = 60\nmachines.text = 'machine m { state go {} }'\n";

/// Ants that start around the middle of a plane of 60 m, and have only that steering.
Colony steered(const std::string& steering, const std::string& rest = "",
               const std::filesystem::path& folder = {}) {
    return Colony(fmt::format("{}steering = [{}]\n{}", kOneState, steering, rest), folder);
}

double mean_distance(const Colony& colony, float x, float y) {
    return colony.mean([=](const AntPose& ant) { return distance_to(ant, x, y); });
}

double mean_speed(const Colony& colony) {
    return colony.mean([&](const AntPose& ant) {
        const Agent& agent = colony.agents()[ant.id];
        return std::hypot(agent.vx, agent.vy) * colony.flock().metres_per_unit() * 20;
    });
}

double mean_gap(const Colony& colony) {
    const std::vector<AntPose> all = colony.ants();
    return colony.mean([&](const AntPose& ant) {
        float nearest = INFINITY;
        for (const AntPose& other : all) {
            nearest = other.id == ant.id
                          ? nearest
                          : std::min(nearest, distance_to(other, ant.foot[0], ant.foot[1]));
        }
        return nearest;
    });
}

double mean_heading(const Colony& colony, int axis) {
    return colony.mean([axis](const AntPose& ant) { return ant.forward[axis]; });
}

TEST(Steering, SeekGoesToTheNearestPointInRangeAndFleeAway) {
    const std::string points = "guide = [{ name = 'p', points = [[10, 30], [50, 30]] }]";
    Colony colony = steered("{ behaviour = 'seek', target = 'p' }", points);
    const std::vector<AntPose> start = colony.ants();
    for (const AntPose& ant : colony.run(250).ants()) {
        const float x = start[ant.id].foot[0];
        EXPECT_TRUE(std::abs(x - 30) < 1 || distance_to(ant, x < 30 ? 10 : 50, 30) < 1.5F) << x;
    }
    EXPECT_EQ(
        steered("{ behaviour = 'seek', target = 'p', range = 3 }", points).run(40).ants()[7].foot,
        steered("", points).run(40).ants()[7].foot);
    EXPECT_GT(mean_distance(steered("{ behaviour = 'flee', target = 'nest' }").run(100), 30, 30),
              15);
}

TEST(Steering, ArriveStopsWhereSeekOvershoots) {
    const std::string point = "guide = [{ name = 'p', points = [[45, 40]] }]";
    Colony colony = steered("{ behaviour = 'arrive', target = 'p' }", point);
    EXPECT_LT(mean_distance(colony.run(400), 45, 40), 0.3);
    EXPECT_LT(mean_speed(colony), 0.1);
    EXPECT_GT(mean_speed(steered("{ behaviour = 'seek', target = 'p' }", point).run(400)), 0.3);
}

TEST(Steering, PursuitCutsTheQuarryOffAndOffsetPursuitKeepsBesideIt) {
    const std::string quarry = "guide = [{ name = 'q', curve = [[4, 50], [56, 50]], speed = 2 }]";
    const std::string crossing =
        "guide = [{ name = 'q', curve = [[28, 50], [59, 50]], speed = 2 }]";
    EXPECT_LT(
        mean_distance(steered("{ behaviour = 'pursue', target = 'q' }", crossing).run(180), 46,
                      50) +
            0.7,
        mean_distance(steered("{ behaviour = 'seek', target = 'q' }", crossing).run(180), 46, 50));
    EXPECT_LT(mean_distance(
                  steered("{ behaviour = 'pursue', target = 'q', ahead = -3, left = 4 }", quarry)
                      .run(400),
                  41, 54),
              0.7);
}

TEST(Steering, SeparationCohesionAndAlignmentActOnNeighbours) {
    const std::string close = "nest = [{ spread = 2 }]";
    const auto after = [&](const char* behaviour) {
        return std::move(steered(fmt::format("{{ behaviour = '{}' }}", behaviour), close).run(40));
    };
    EXPECT_LT(mean_gap(after("cohesion")), 0.5 * mean_gap(after("react")));
    const Colony aligned = after("alignment");
    const std::vector<AntPose> all = aligned.ants();
    EXPECT_GT(aligned.mean([&](const AntPose& ant) {
        return std::any_of(all.begin(), all.end(), [&](const AntPose& other) {
            return other.id != ant.id && distance_to(other, ant.foot[0], ant.foot[1]) < 1 &&
                   other.forward[0] * ant.forward[0] + other.forward[1] * ant.forward[1] > 0.98F;
        });
    }),
              0.7);
    const std::string gather = "{ behaviour = 'arrive', target = 'nest', weight = 0.2 }";
    EXPECT_GT(mean_gap(steered(gather + ", { behaviour = 'separation' }").run(200)),
              3 * mean_gap(steered(gather).run(200)));
}

TEST(Steering, WanderTurnsSmoothly) {
    Colony colony = steered("{ behaviour = 'wander' }");
    const std::vector<AntPose> start = colony.run(20).ants();
    const auto cosine = [&](const AntPose& ant) {
        return ant.forward[0] * start[ant.id].forward[0] +
               ant.forward[1] * start[ant.id].forward[1];
    };
    EXPECT_GT(colony.run(1).mean(cosine), 0.99);
    EXPECT_LT(colony.run(100).mean(cosine), 0.6);
    EXPECT_NEAR(mean_speed(colony), 3, 0.3);
}

TEST(Steering, APathIsJoinedAndFollowedAround) {
    Colony colony = steered(
        "{ behaviour = 'follow_path', target = 'ring' }",
        "guide = [{ name = 'ring', closed = true, curve = [[45, 30], [40.6, 40.6], [30, 45], "
        "[19.4, 40.6], [15, 30], [19.4, 19.4], [30, 15], [40.6, 19.4]] }]");
    for (const AntPose& ant : colony.run(400).ants()) {
        EXPECT_NEAR(distance_to(ant, 30, 30), 15, 1.8);
        EXPECT_GT((ant.foot[0] - 30) * ant.forward[1] - (ant.foot[1] - 30) * ant.forward[0], 10);
    }
}

TEST(Steering, FeelersLeadAroundAnObstacleThatStopsTheBlind) {
    const std::string world =
        "guide = [{ name = 'p', points = [[56, 30]] }]\nnest = [{ at = [10, 30], spread = 2 }]\n"
        "obstacle = [{ shape = 'cylinder', size = 12 }]";
    const std::string seek = "{ behaviour = 'seek', target = 'p' }";
    const auto closest = [&](const std::string& steering) {
        Colony colony = steered(steering, world);
        std::vector<float> gaps(60, INFINITY);
        for (int step = 0; step < 500; ++step) {
            for (const AntPose& ant : colony.run(1).ants()) {
                gaps[ant.id] = std::min(gaps[ant.id], distance_to(ant, 30, 30) - 6);
                EXPECT_GT(gaps[ant.id], 0);
            }
        }
        return std::pair(colony.mean([&](const AntPose& ant) { return gaps[ant.id]; }),
                         mean_distance(colony, 56, 30));
    };
    const auto [gap, left] = closest(seek + ", { behaviour = 'avoid', priority = 1 }");
    EXPECT_LT(left, 1.5);
    EXPECT_GT(gap, closest(seek).first + 0.1);
}

TEST(Steering, FlowsRunAlongTowardsAndAwayFromACurve) {
    const auto after = [](const char* direction) {
        return std::move(
            steered(
                fmt::format("{{ behaviour = 'flow', target = 'c', direction = '{}' }}", direction),
                "guide = [{ name = 'c', curve = [[1, 50], [59, 50]] }]")
                .run(40));
    };
    EXPECT_GT(mean_heading(after("tangent"), 0), 0.99);
    EXPECT_GT(mean_heading(after("towards"), 1), 0.99);
    EXPECT_LT(mean_heading(after("away"), 1), -0.99);
}

TEST(Steering, APaintedFlowHasEastInRedAndNorthInGreen) {
    const ScratchFolder folder;
    folder.write("flow.png", png_of(60, 60, [](int, int row) {
                     return row < 20 ? Image::Pixel{0, 32768, 0, 65535}
                                     : Image::Pixel{32768, 65535, 0, 65535};
                 }));
    Colony colony = steered("{ behaviour = 'flow', target = 'paint' }",
                            "guide = [{ name = 'paint', image = 'flow.png' }]", folder / "");
    EXPECT_GT(mean_heading(colony.run(25), 1), 0.95);
    EXPECT_LT(mean_heading(colony.run(140), 0), -0.95);
}

TEST(Steering, AHigherPriorityUsesUpTheForce) {
    const auto after = [](int east, int north) {
        return std::move(
            steered(fmt::format(
                        "{{ behaviour = 'seek', target = 'east', weight = 16, priority = {} }},"
                        "{{ behaviour = 'seek', target = 'north', weight = 0.5, priority = {} }}",
                        east, north),
                    "guide = [{ name = 'east', points = [[60, 30]] }, { name = 'north', points = "
                    "[[30, 60]] }]")
                .run(3));
    };
    const Colony east_first = after(1, 0);
    const Colony north_first = after(0, 1);
    const auto northwards = [](const Colony& colony) {
        return colony.mean([&](const AntPose& ant) { return colony.agents()[ant.id].vy; });
    };
    EXPECT_GT(northwards(north_first), northwards(east_first) + 200);
}

TEST(Steering, AntsDifferAndTheirStrideFollowsTheirWay) {
    Colony colony = steered("{ behaviour = 'wander', radius = 0 }");
    const std::vector<AntPose> before = colony.run(30).ants();
    std::set<float> lengths;
    std::set<long> paces;
    for (const AntPose& ant : colony.run(3).ants()) {
        const float way = distance_to(ant, before[ant.id].foot[0], before[ant.id].foot[1]);
        EXPECT_NEAR(std::fmod(ant.phase - before[ant.id].phase + 1, 1), way / ant.length, 0.02);
        lengths.insert(ant.length);
        paces.insert(std::lround(way * 100));
    }
    EXPECT_GT(lengths.size(), 10);
    EXPECT_GT(paces.size(), 10);
}

TEST(Steering, MistakesAreNamed) {
    for (const auto& [steering, message] : std::vector<std::pair<std::string, std::string>>{
             {"{ behaviour = 'wandr' }", "did you mean 'wander'?"},
             {"{ behaviour = 'seek' }", "target"},
             {"{ behaviour = 'seek', target = 'nets' }", "did you mean 'nest'?"},
             {"{ behaviour = 'pursue', target = 'food' }", "a curve with a speed"},
             {"{ behaviour = 'wander', states = 'gone' }", "gone"},
             {"{ behaviour = 'wander', slowing = 3 }", "slowing"}}) {
        EXPECT_TRUE(fails_with(
            flock_from(fmt::format("model = 'ants'\n{}steering = [{}]", kOneState, steering)),
            message));
    }
}

}  // namespace
}  // namespace throng
