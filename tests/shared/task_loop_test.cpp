#include "shared/task_loop.h"

#include <atomic>
#include <thread>

#include "support/testing.h"

namespace throng {
namespace {

using Step = Result<void>;

TEST(TaskLoop, CoupledTasksTakeTurnsUntilOneFails) {
    TaskLoop loop;
    std::string order;
    const auto first = loop.add(TaskLoop::kMainThread, {}, [&] {
        order += 'a';
        return Step();
    });
    loop.add(TaskLoop::kMainThread, {first}, [&]() -> Step {
        order += 'b';
        return order.size() < 6 ? Step() : bad_input("enough");
    });
    EXPECT_TRUE(fails_with(loop.run(), "enough"));
    EXPECT_EQ(order, "ababab");
}

TEST(TaskLoop, ATaskWaitsForItsDependencyAndForNoOtherThread) {
    TaskLoop loop;
    std::atomic<int> made = 0;
    std::atomic<int> used = 0;
    loop.add(2, {}, [&] {
        while (used < 100) {
            std::this_thread::yield();
        }
        loop.stop();
        return Step();
    });
    const auto maker = loop.add(1, {}, [&] {
        std::this_thread::sleep_for(100us);
        ++made;
        return Step();
    });
    loop.add(TaskLoop::kMainThread, {maker}, [&] {
        EXPECT_LE(++used, made.load());
        return Step();
    });
    EXPECT_TRUE(succeeds(loop.run()));
    EXPECT_GE(used, 100);
}

}  // namespace
}  // namespace throng
