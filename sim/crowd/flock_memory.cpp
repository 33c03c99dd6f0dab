// The part of a flock's state that is not in its agents.

#include <cstring>

#include "sim/crowd/models/crowd_model.h"

namespace throng {
namespace {

constexpr size_t kNumbersPerAgent = sizeof(Agent) / sizeof(int32_t);

}  // namespace

// In order of id, so that equal states have equal memories.
void append_companion(std::span<const Agent> agents, std::span<const int32_t> companion_memory,
                      std::vector<int32_t>& memory) {
    const size_t first = memory.size();
    memory.resize(first + agents.size() * kNumbersPerAgent);
    for (const Agent& agent : agents) {
        std::memcpy(&memory[first + agent.id * kNumbersPerAgent], &agent, sizeof agent);
    }
    memory.insert(memory.end(), companion_memory.begin(), companion_memory.end());
}

Flock Flock::without_companion() const {
    Flock alone = *this;
    alone.scene_.companion.reset();
    alone.companion_.reset();
    return alone;
}

size_t Flock::memory_size() const {
    return (model_ ? model_->plan().memory_size : 0) +
           (companion_ ? companion_->params_.agents * kNumbersPerAgent + companion_->memory_size()
                       : 0);
}

std::vector<int32_t> Flock::initial_memory() const {
    std::vector<int32_t> memory = model_ ? model_->first_memory() : std::vector<int32_t>();
    if (companion_) {
        append_companion(companion_->initial_agents(), companion_->initial_memory(), memory);
    }
    return memory;
}

bool Flock::is_memory(std::span<const int32_t> memory) const {
    if (memory.size() != memory_size()) {
        return false;
    }
    const MemoryParts parts = split(memory);
    return (!model_ || model_->is_memory(parts.own)) &&
           (!companion_ || (companion_->is_state(parts.companion_agents) &&
                            companion_->is_memory(parts.companion_memory)));
}

MemoryParts Flock::split(std::span<const int32_t> memory) const {
    MemoryParts parts{memory.first(model_ ? model_->plan().memory_size : 0)};
    parts.companion_agents.resize(companion_ ? companion_->params_.agents : 0);
    memory = memory.subspan(parts.own.size());
    for (Agent& agent : parts.companion_agents) {
        std::memcpy(&agent, memory.data(), sizeof agent);
        memory = memory.subspan(kNumbersPerAgent);
    }
    parts.companion_memory = memory;
    return parts;
}

}  // namespace throng
