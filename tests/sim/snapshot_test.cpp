#include "sim/crowd/snapshot.h"

#include "shared/random.h"
#include "sim/arena/arena.h"
#include "support/crowds.h"

namespace throng {
namespace {

struct Snapshots : testing::Test {
    Flock flock = *Flock::compile(arena::flock(5000, 1));
    Bytes bytes = compress_snapshot({7, flock.initial_agents()});
};

TEST_F(Snapshots, CarryACrowdToAnotherBackEndMidRun) {
    const auto first = *make_crowd(flock, {Backend::Simd});
    const auto second = *make_crowd(flock, {Backend::Scalar});
    for (int step = 0; step < 30; ++step) {
        ASSERT_TRUE(succeeds(first->step()));
    }
    bytes = compress_snapshot({first->steps(), agents_of(*first)});
    EXPECT_LT(bytes.size(), 12 * 5000);
    const CrowdSnapshot snapshot = *decompress_snapshot(flock, bytes);
    ASSERT_TRUE(succeeds(second->restore(snapshot.steps, snapshot.agents)));
    ASSERT_TRUE(succeeds(first->step()) && succeeds(second->step()));
    EXPECT_EQ(*first->hash(), *second->hash());
}

TEST_F(Snapshots, DamagedOnesAreRefusedOrStillInRange) {
    Random random(1);
    for (int round = 0; round < 200; ++round) {
        Bytes damaged = bytes;
        damaged[random.below(round % 2 == 0 ? 40 : bytes.size())] ^= 1 << random.below(8);
        const auto snapshot = decompress_snapshot(flock, damaged);
        EXPECT_TRUE(!snapshot || flock.is_state(snapshot->agents));
        EXPECT_FALSE(decompress_snapshot(flock, ByteView(bytes).first(random.below(bytes.size()))));
    }
    EXPECT_TRUE(fails_with(decompress_snapshot(*Flock::compile(arena::flock(10, 1)), bytes),
                           "5000 agents"));
    EXPECT_EQ(bytes[4], 1);
    bytes[4] = 4;
    EXPECT_TRUE(fails_with(decompress_snapshot(flock, bytes), "format version 4"));
}

}  // namespace
}  // namespace throng
