#include <atomic>
#include <cstdlib>

#include "client/fair_play/movement_monitor.h"
#include "support/crowds.h"

// The sanitizers have their own operators.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

namespace {

std::atomic<size_t> allocations = 0;

}  // namespace

// The other unaligned forms call these.
[[gnu::noinline]] void* operator new(size_t size) {
    ++allocations;
    return std::malloc(size);
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}

[[gnu::noinline]] void operator delete(void* memory, size_t /*size*/) noexcept {
    std::free(memory);
}

namespace throng {
namespace {

TEST(Crowd, AllocatesNothingInAStep) {
    const std::array stimuli{Stimulus{{5, 5, 0}, 20, 10, 0, 3}};
    for (const std::string& name : Scene::built_in_names()) {
        const size_t at_first = allocations;
        const auto crowd = *make_crowd(built_in_flock(name, 3000), {Backend::Simd, 2});
        const size_t before = allocations;
        bool stepped = true;
        for (int step = 0; step < 10; ++step) {
            stepped = stepped && crowd->step(stimuli);
        }
        EXPECT_EQ(allocations.load(), before) << name;
        EXPECT_TRUE(stepped && before > at_first);
    }
}

TEST(MovementMonitor, AllocatesNothingForAnUpdateOrAWindow) {
    MovementMonitor monitor(&cheat::Detector::shipped(), [](const Accusation&) {});
    const TankState tank;
    monitor.see(PeerId{1}, Seat{}, tank, {}, 0s);
    monitor.see(PeerId{1}, Seat{1}, tank, {}, 0s);
    const size_t before = allocations;
    for (int update = 1; update < 600; ++update) {
        monitor.see(PeerId{1}, Seat{}, tank, {.tank = {{0.3F * update, 0}}}, update * 33ms);
        monitor.see(PeerId{1}, Seat{1}, tank, {.tick = 2 * update, .tank = {{0.3F * update, 0}}},
                    2 * update * kTickLength);
    }
    EXPECT_EQ(allocations.load(), before);
    EXPECT_EQ(monitor.record_of({}).windows, 15);
    EXPECT_GE(monitor.record_of(Seat{1}).windows, 14);
}

}  // namespace
}  // namespace throng

#endif
