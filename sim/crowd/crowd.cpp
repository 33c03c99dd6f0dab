#include "sim/crowd/crowd.h"

#include "shared/random.h"
#include "sim/crowd/adaptive_crowd.h"
#include "sim/crowd/cpu/brain_crowd.h"
#include "sim/crowd/cpu/colony_crowd.h"
#include "sim/crowd/cpu/fingerprint.h"
#include "sim/crowd/cpu/pass_crowd.h"
#include "sim/crowd/cpu/scalar_crowd.h"
#include "sim/crowd/cpu/simd_crowd.h"
#include "sim/crowd/paired_crowd.h"
#include "sim/crowd/vulkan/vulkan_crowd.h"

namespace throng {
namespace {

uint64_t combine(uint32_t steps, const std::array<uint32_t, 2>& sums) {
    return Random(uint64_t{sums[1]} << 32 | sums[0]).next() ^ Random(steps).next() >> 1;
}

Result<std::unique_ptr<Crowd>> make_empty(const Flock& flock, const CrowdOptions& options) {
    if (flock.companion() != nullptr) {
        auto first = make_empty(flock.without_companion(), options);
        THRONG_TRY(first);
        auto second = make_empty(*flock.companion(), options);
        THRONG_TRY(second);
        return std::make_unique<PairedCrowd>(flock, std::move(*first), std::move(*second));
    }
    if (options.backend == Backend::Vulkan && options.adaptive) {
        return std::make_unique<AdaptiveCrowd>(
            flock, options, *make_empty(flock, {Backend::Simd, options.threads}));
    }
    if (flock.scene().brains && options.backend != Backend::Vulkan) {
        return make_brain_crowd(flock, options.backend, options.threads);
    }
    if (flock.scene().colony && options.backend != Backend::Vulkan) {
        return make_colony_crowd(flock, options.backend, options.threads);
    }
    if (flock.model() != nullptr && options.backend != Backend::Vulkan) {
        return make_pass_crowd(flock, options.backend, options.threads);
    }
    if (options.backend == Backend::Scalar) {
        return make_scalar_crowd(flock);
    }
    if (options.backend == Backend::Simd) {
        return make_simd_crowd(flock, options.threads);
    }
    return VulkanCrowd::create(flock, options.gpu);
}

}  // namespace

const char* name_of(Backend backend) {
    constexpr std::array kNames{"scalar", "simd", "vulkan"};
    return kNames[static_cast<size_t>(backend)];
}

Result<void> Crowd::step(std::span<const Stimulus> stimuli) {
    contacts_ = {};
    THRONG_TRY(move_on(stimuli, contacts_));
    ++steps_;
    return {};
}

Result<void> Crowd::move_on(std::span<const Stimulus> stimuli, Contacts& contacts) {
    flock_.pack(steps_, stimuli, input_);
    return advance(input_, contacts);
}

Result<void> Crowd::read_memory(std::vector<int32_t>& memory) {
    memory.clear();
    return {};
}

void Crowd::collect(std::span<Contacts> by_thread, Contacts& contacts) {
    for (Contacts& counted : by_thread) {
        for (size_t stimulus = 0; stimulus < contacts.size(); ++stimulus) {
            contacts[stimulus] += std::exchange(counted[stimulus], 0);
        }
    }
}

Result<uint64_t> Crowd::hash() {
    const auto sums = fingerprint();
    THRONG_TRY(sums);
    return combine(steps_, *sums);
}

Result<void> Crowd::restore(uint32_t steps, std::span<const Agent> agents,
                            std::span<const int32_t> memory) {
    if (!flock_.is_state(agents) || !flock_.is_memory(memory)) {
        return bad_input("these agents are not a state of this flock");
    }
    THRONG_TRY(write(agents));
    THRONG_TRY(write_memory(memory));
    steps_ = steps;
    input_.stimulus_count = 0;
    return {};
}

Result<std::unique_ptr<Crowd>> make_crowd(const Flock& flock, const CrowdOptions& options) {
    auto crowd = make_empty(flock, options);
    THRONG_TRY(crowd);
    THRONG_TRY((*crowd)->restore(0, flock.initial_agents(), flock.initial_memory()));
    return crowd;
}

uint64_t hash_of_state(const Flock& flock, uint32_t steps, std::span<const Agent> agents,
                       std::span<const int32_t> memory) {
    THRONG_ASSERT(memory.size() == flock.memory_size());
    const MemoryParts parts = flock.split(memory);
    return combine(steps,
                   paired_fingerprint(fingerprint_of_state(flock.params(), agents, parts.own),
                                      fingerprint_of_state(flock.params(), parts.companion_agents,
                                                           parts.companion_memory)));
}

}  // namespace throng
