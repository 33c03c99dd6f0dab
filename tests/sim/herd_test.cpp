// Species, leaders and obstacles, and the approximate ways to find neighbours.

#include <cmath>

#include "sim/crowd/flock_statistics.h"
#include "support/crowds.h"

namespace throng {
namespace {

double metres_between(const Flock& flock, const Agent& a, const Agent& b) {
    return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z) * flock.metres_per_unit();
}

/// How often agents of two equal species come within a metre. Ids are given out species by species.
int close_encounters(const FlockScene& scene) {
    const Flock flock = *Flock::compile(scene);
    std::vector<Agent> agents = agents_after(flock, 20);
    const size_t half = agents.size() / 2;
    int count = 0;
    for (int look = 0; look < 30; ++look) {
        agents = agents_after(flock, 4, {}, agents);
        for (const Agent& agent : std::span(agents).first(half)) {
            for (const Agent& other : std::span(agents).subspan(half)) {
                count += metres_between(flock, agent, other) < 1 ? 1 : 0;
            }
        }
    }
    return count;
}

uint64_t hash_after(const FlockScene& scene, int steps) {
    const Flock flock = *Flock::compile(scene);
    return hash_of_state(flock, steps, agents_after(flock, steps));
}

TEST(Herd, OneSpeciesIsThePlainFlockAndSoIsAViewThatNeverFills) {
    for (const int dimensions : {2, 3}) {
        const FlockScene plain = open_flock(dimensions, 1500, 3);
        FlockScene single = plain;
        single.species.resize(1);
        FlockScene occluded = plain;
        occluded.neighbours = NeighbourSearch::Occlusion;
        occluded.occlusion_density = plain.agents;
        EXPECT_EQ(hash_after(single, 40), hash_after(plain, 40));
        EXPECT_EQ(hash_after(occluded, 40), hash_after(plain, 40));
        occluded.occlusion_density = 4;
        EXPECT_NE(hash_after(occluded, 40), hash_after(plain, 40));
    }
}

TEST(Herd, CullingCellsLosesNobodyInANarrowViewOnAFineGrid) {
    const FlockScene plain{
        .agents = 3000, .size = {5, 5, 4}, .view_cosine = Fixed::ratio(707, 1000)};
    FlockScene single = plain;
    single.species.resize(1);
    EXPECT_EQ(hash_after(single, 5), hash_after(plain, 5));
}

TEST(Herd, FearKeepsSpeciesApart) {
    FlockScene scene{.agents = 600, .size = {50, 50, 0}, .species = {{"a"}, {"b"}}};
    const int indifferent = close_encounters(scene);
    scene.species[0].fear = scene.species[1].fear = 20;
    EXPECT_LT(close_encounters(scene), indifferent / 2);
}

TEST(Herd, ObstaclesStandStillAndAreAvoided) {
    FlockScene scene{.agents = 120, .size = {50, 50, 0}, .species = {{"bird"}, {"rock"}}};
    scene.species[1].repulsion = Fixed::ratio(1, 10);
    const int weak = close_encounters(scene);
    scene.species[1].repulsion = 45;
    EXPECT_LT(close_encounters(scene), weak / 2);
    const Flock flock = *Flock::compile(scene);
    const std::vector<Agent> before = agents_after(flock, 0);
    const std::vector<Agent> after = agents_after(flock, 50);
    for (int id = 0; id < scene.agents; ++id) {
        EXPECT_EQ(metres_between(flock, before[id], after[id]) == 0, id >= 60) << id;
    }
}

TEST(Herd, ASpeciesGathersRoundItsLeader) {
    const auto mean_distance = [](Fixed follow) {
        const Flock flock = *Flock::compile(
            {.agents = 100, .size = {40, 40, 0}, .species = {{.follow_leader = follow}}});
        const std::vector<Agent> agents = agents_after(flock, 500);
        double sum = 0;
        for (const Agent& agent : agents) {
            sum += metres_between(flock, agent, agents[0]);
        }
        return sum / 100;
    };
    EXPECT_LT(mean_distance(8), mean_distance(0) / 2);
}

TEST(Matrix, AWiderRadiusRecallsMoreAndThePartialSortKeepsUp) {
    for (const int dimensions : {2, 3}) {
        FlockScene scene = open_flock(dimensions, 4000, 1);
        scene.neighbours = NeighbourSearch::Matrix;
        double last = 0;
        for (const int radius : {1, 2, 4}) {
            scene.matrix_radius = radius;
            const Flock flock = *Flock::compile(scene);
            const double recall = measure_flock(flock, agents_after(flock, 60)).recall.value_or(0);
            EXPECT_GT(recall, last) << dimensions << " " << radius;
            last = recall;
        }
        EXPECT_GT(last, 0.7) << dimensions;
    }
}

TEST(Statistics, KnowAPairThatFliesAsOne) {
    const Flock flock = *Flock::compile({.agents = 2, .size = {9, 9, 0}});
    const auto metre = static_cast<int>(flock.length(1));
    std::vector<Agent> pair{{metre, metre, 0, 0, 500}, {2 * metre, metre, 0, 1, 900}};
    EXPECT_NEAR(measure_flock(flock, pair).polarisation, 1, 1e-9);
    EXPECT_NEAR(measure_flock(flock, pair).nearest_neighbour_metres, 1, 0.02);
    pair[1].vx = -900;
    EXPECT_NEAR(measure_flock(flock, pair).polarisation, 0, 1e-9);
}

}  // namespace
}  // namespace throng
