#include "shared/random.h"
#include "sim/terrain/mesh_index.h"
#include "support/colonies.h"

namespace throng {
namespace {

Point random_point(Random& random, int reach) {
    return {random.between(-reach, reach), random.between(-reach, reach),
            random.between(-reach, reach)};
}

TEST(MeshIndex, FindsWhatASearchOfEveryTriangleFinds) {
    Random random(1);
    TriangleMesh soup;
    std::vector<MeshIndex> singles;
    for (int triangle = 0; triangle < 300; ++triangle) {
        const Point at = random_point(random, 100000);
        const TriangleMesh one{
            {at, at + random_point(random, 20000), at + random_point(random, triangle % 9 * 3000)},
            {{0, 1, 2}}};
        singles.emplace_back(one);
        soup.append(one);
    }
    const MeshIndex index(soup);
    for (int query = 0; query < 300; ++query) {
        const Point point = random_point(random, 120000);
        int64_t nearest = 30000;
        for (const MeshIndex& single : singles) {
            nearest = std::min(nearest, single.distance_within(point, 30000));
        }
        EXPECT_EQ(index.distance_within(point, 30000), nearest);
    }
}

TEST(MeshIndex, KnowsTheDistanceToABoxAndItsInside) {
    TriangleMesh mesh = box_mesh();
    mesh.stretch(mesh.bounds(), Point::all(40000));
    const Box box = mesh.bounds();
    const MeshIndex index(mesh);
    Random random(2);
    for (int query = 0; query < 2000; ++query) {
        // Many lie right over an edge or a corner.
        const Point point = random_point(random, 5) * 10000 + Point{0, 0, 5000};
        if (!box.contains(point)) {
            EXPECT_LE(std::abs(index.distance_within(point, 1000000) -
                               (box.nearest_to(point) - point).length()),
                      2);
        }
        EXPECT_TRUE(index.distance_within(point, 10) < 10 ||
                    index.contains(point) == box.contains(point));
    }
}

TEST(Terrain, AntsClimbWallsAndHangUnderLedges) {
    Colony colony(R"(agents = 400
        world.width = 30
        nest = [{ at = [5, 5] }]
        ground = [{ shape = 'plane' }, { shape = 'box', size = [6, 6, 8] },
                  { shape = 'box', at = [15, 15, 8], size = [16, 16, 3] }])");
    colony.run(1500);
    EXPECT_GT(colony.mean([](const AntPose& ant) { return std::abs(ant.up[2]) < 0.2F; }), 0.05);
    EXPECT_GT(colony.mean([](const AntPose& ant) { return ant.up[2] < -0.9F; }), 0.02);
    EXPECT_GT(colony.mean([](const AntPose& ant) { return ant.foot[2] > 10.8F; }), 0.02);
    const MeshIndex ground(colony.flock().scene().colony->terrain.ground);
    for (const AntPose& ant : colony.ants()) {
        const auto raw = [&](int axis) { return std::lround(ant.foot[axis] * Fixed::kOne); };
        EXPECT_LT(ground.distance_within({raw(0), raw(1), raw(2)}, Fixed::kOne),
                  Fixed::kOne * 3 / 4);
    }
}

TEST(Terrain, NoAntEverCrossesASurfaceHoweverHardItIsPulled) {
    Random random(3);
    for (int round = 0; round < 6; ++round) {
        const char* shape = std::array{"box", "sphere", "cylinder"}[round % 3];
        Colony colony(
            fmt::format("agents = 150\nseed = {}\nworld.width = 30\nnest = [{{ at = [3, 3] }}]\n"
                        "ants = {{ speed = 3.9, max_acceleration = 24 }}\nsteering = [{{ name = "
                        "'react', weight = 16 }}]\n"
                        "ground = [{{ shape = 'plane' }}, {{ shape = '{}', at = [15, 15, -2], size "
                        "= [{}, 14, 12], turn = {} }}]",
                        round, shape, random.uniform(0.1, 12), random.between(0, 180)));
        // Without the plane's two triangles, the solid is closed.
        TriangleMesh solid = colony.flock().scene().colony->terrain.ground;
        solid.triangles.erase(solid.triangles.begin(), solid.triangles.begin() + 2);
        const MeshIndex index(solid);
        int64_t nearest = Fixed::kOne * int64_t{9};
        for (int step = 0; step < 400; ++step) {
            const Stimulus inside{{15, 15, step < 200 ? 3 : -9}, 60, 24};
            for (const Agent& ant : colony.run(1, {&inside, 1}).agents()) {
                const Point place = Point{ant.x, ant.y, ant.z} * (Fixed::kOne >> kSightShift);
                ASSERT_FALSE(index.contains(place)) << round;
                nearest = index.distance_within(place, nearest);
            }
        }
        // A step is shorter than twice this, so none can have gone in and out again.
        EXPECT_GT(nearest, Fixed::kOne / 7) << round;
        EXPECT_LT(nearest, Fixed::kOne * 3 / 2) << round;
    }
}

TEST(Terrain, WhatCannotBeWalkedOnIsRefused) {
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"world.width = 4000", "cell"},
             {"world.width = 20\nsoft = [{ shape = 'plane' }]", "closed volume"},
             {"world.width = 20\nground = [{ shape = 'box' }]", "size"},
             {"world.width = 20\nground = [{ shape = 'spere', size = 2 }]", "sphere"},
             {"world.width = 20\nground = [{ mesh = 'none.obj' }]", "none.obj"},
             {"world.width = 20\nground = [{ shape = 'box', size = 2, at = [90, 90] }]",
              "no ground"},
             {"world.width = 20\nfood = [{ at = [21, 3] }]", "outside the world"}}) {
        EXPECT_TRUE(fails_with(flock_from("model = 'ants'\n" + text), message)) << text;
    }
}

}  // namespace
}  // namespace throng
