#include "sim/crowd/paired_crowd.h"

#include "sim/crowd/cpu/fingerprint.h"

namespace throng {

Result<void> PairedCrowd::read_memory(std::vector<int32_t>& memory) {
    std::vector<Agent> agents;
    std::vector<int32_t> second_memory;
    THRONG_TRY(first_->read_memory(memory));
    THRONG_TRY(second_->read(agents));
    THRONG_TRY(second_->read_memory(second_memory));
    append_companion(agents, second_memory, memory);
    return {};
}

Result<void> PairedCrowd::move_on(std::span<const Stimulus> stimuli, Contacts& contacts) {
    THRONG_TRY(Crowd::move_on(stimuli, contacts));
    second_->steps_ = steps();
    return second_->step(stimuli);
}

Result<void> PairedCrowd::write_memory(std::span<const int32_t> memory) {
    const MemoryParts parts = flock().split(memory);
    THRONG_TRY(first_->write_memory(parts.own));
    THRONG_TRY(second_->write(parts.companion_agents));
    return second_->write_memory(parts.companion_memory);
}

Result<Crowd::Fingerprint> PairedCrowd::fingerprint() {
    const auto first = first_->fingerprint();
    THRONG_TRY(first);
    const auto second = second_->fingerprint();
    THRONG_TRY(second);
    return paired_fingerprint(*first, *second);
}

}  // namespace throng
