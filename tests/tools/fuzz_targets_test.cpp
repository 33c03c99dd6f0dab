#include "fuzz/target.h"
#include "support/testing.h"

namespace throng {
namespace {

// A seed that is refused would leave the fuzzer outside the code that it is meant for.
TEST(FuzzTargets, ActOnAllTheirSeedsAndNotOnNothing) {
    for (const fuzz::Target& target : fuzz::all_targets()) {
        const std::vector<Bytes> seeds = target.seeds();
        EXPECT_FALSE(seeds.empty()) << target.name;
        for (size_t index = 0; index < seeds.size(); ++index) {
            EXPECT_TRUE(target.run(seeds[index])) << target.name << ", seed " << index + 1;
        }
        EXPECT_FALSE(target.run(Bytes{0xfc, 0xfe, 0xfd})) << target.name;
    }
}

}  // namespace
}  // namespace throng
