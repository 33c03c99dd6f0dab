// A crowd and its companion, stepped with the same stimuli. To the outside it is the first alone,
// whose memory has the companion's whole state at its end.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

class PairedCrowd final : public Crowd {
public:
    PairedCrowd(const Flock& flock, std::unique_ptr<Crowd> first, std::unique_ptr<Crowd> second)
        : Crowd(flock), first_(std::move(first)), second_(std::move(second)) {}

    Backend backend() const override { return first_->backend(); }
    std::shared_ptr<const GpuBuffer> agent_buffer() const override {
        return first_->agent_buffer();
    }
    std::shared_ptr<const GpuBuffer> memory_buffer() const override {
        return first_->memory_buffer();
    }
    Crowd* companion() override { return second_.get(); }
    Result<void> read(std::vector<Agent>& agents) override { return first_->read(agents); }
    Result<void> read_memory(std::vector<int32_t>& memory) override;

private:
    Result<void> move_on(std::span<const Stimulus> stimuli, Contacts& contacts) override;
    Result<void> advance(const StepInput& input, Contacts& contacts) override {
        return first_->advance(input, contacts);
    }
    Result<void> write(std::span<const Agent> agents) override { return first_->write(agents); }
    Result<void> write_memory(std::span<const int32_t> memory) override;
    Result<Fingerprint> fingerprint() override;

    std::unique_ptr<Crowd> first_;
    std::unique_ptr<Crowd> second_;
};

}  // namespace throng
