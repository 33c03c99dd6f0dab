#include "sim/scene/loaded_scene.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace throng {
namespace {

/// The least of the machine's memory, the container's and the process's.
uint64_t memory_limit() {
    uint64_t limit = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    if (uint64_t group = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> group) {
        limit = std::min(limit, group);
    }
    if (rlimit own{}; getrlimit(RLIMIT_AS, &own) == 0) {
        limit = std::min<uint64_t>(limit, own.rlim_cur);
    }
    return limit;
}

}  // namespace

Result<LoadedScene> load_scene(Scene scene, const std::string& name) {
    auto flock = Flock::compile(scene.flock);
    if (!flock) {
        // An error that shows its line has named its file too.
        return flock.error().message.ends_with('^') ? flock.error() : flock.error().within(name);
    }
    // Starting, drawing and exporting each take one more copy of the agents.
    const uint64_t needed = flock->bytes_needed() + sizeof(Agent) * flock->params().agents;
    if (needed > memory_limit()) {
        return bad_input(
            "{}: this crowd needs {} MiB of memory, and there are {}; use fewer agents", name,
            needed >> 20, memory_limit() >> 20);
    }
    return LoadedScene{std::move(scene), std::move(*flock)};
}

}  // namespace throng
