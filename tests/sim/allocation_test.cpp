#include <atomic>
#include <cstdlib>

#include "support/crowds.h"

// The address sanitizer has its own operators.
#ifndef __SANITIZE_ADDRESS__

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

}  // namespace
}  // namespace throng

#endif
