#include "throng/crowd.h"

#include <cmath>

#include "support/testing.h"

namespace throng::crowd {
namespace {

TEST(PublicCrowd, BackEndsAgreeAndASnapshotGoesOnAlike) {
    for (const char* scene : {"flock3d", "species", "ants", "density", "armies"}) {
        const auto first = *Crowd::open(scene, {.agents = 300, .backend = Backend::Scalar});
        const auto second = *Crowd::open(scene, {.agents = 300, .threads = 2});
        const std::array hawk{Stimulus{.radius = 9, .pull = -30, .contact = 200}};
        ASSERT_TRUE(first->step(hawk) && second->restore(*first->save()) && first->step(hawk) &&
                    second->step(hawk));
        EXPECT_EQ(*first->hash(), *second->hash()) << scene;
        EXPECT_EQ(second->steps(), 2);
        EXPECT_EQ(second->contacts().size(), 1);
        std::vector<Agent> agents;
        ASSERT_TRUE(succeeds(second->read(agents)));
        EXPECT_GE(agents.size(), 300);
        for (const Agent& agent : agents) {
            ASSERT_TRUE(agent.position[0] >= 0 && agent.position[0] <= second->world_size()[0])
                << scene;
        }
    }
}

TEST(PublicCrowd, BadInputIsNamedAndChangesNothing) {
    EXPECT_TRUE(fails_with(Crowd::open("flock3"), "flock3d"));
    EXPECT_TRUE(fails_with(Crowd::open("flock3d", {.agents = -1}), "not -1"));
    const auto flock = *Crowd::open("flock2d", {.agents = 50});
    const uint64_t hash = *flock->hash();
    EXPECT_TRUE(fails_with(flock->step(std::vector<Stimulus>(65)), "room for 64"));
    EXPECT_TRUE(fails_with(flock->step(std::array{Stimulus{.pull = NAN}}), "nan"));
    EXPECT_FALSE(flock->restore(*(*Crowd::open("flock2d", {.agents = 51}))->save()));
    EXPECT_EQ(*flock->hash(), hash);
}

}  // namespace
}  // namespace throng::crowd
