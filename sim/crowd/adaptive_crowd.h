// A crowd that moves between the SIMD and the Vulkan back end as a BackendScheduler says. Since
// both give the same state, nobody can tell from its hashes.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

class AdaptiveCrowd final : public Crowd {
public:
    /// `options` has a policy and a GPU. The crowd starts on the processor.
    AdaptiveCrowd(const Flock& flock, const CrowdOptions& options, std::unique_ptr<Crowd> on_cpu);

    Backend backend() const override { return active_->backend(); }
    std::shared_ptr<const GpuBuffer> agent_buffer() const override {
        return active_->agent_buffer();
    }
    std::shared_ptr<const GpuBuffer> memory_buffer() const override {
        return active_->memory_buffer();
    }
    Result<void> read_memory(std::vector<int32_t>& memory) override {
        return active_->read_memory(memory);
    }
    Result<void> read(std::vector<Agent>& agents) override { return active_->read(agents); }

    int moves() const { return moves_; }

private:
    Result<void> advance(const StepInput& input, Contacts& contacts) override;
    Result<void> write(std::span<const Agent> agents) override { return active_->write(agents); }
    Result<void> write_memory(std::span<const int32_t> memory) override {
        return active_->write_memory(memory);
    }
    Result<Fingerprint> fingerprint() override { return active_->fingerprint(); }

    Result<void> move_to(Processor processor);

    std::shared_ptr<Gpu> gpu_;  ///< Null once it has turned out unable to hold the crowd.
    BackendScheduler scheduler_;
    std::unique_ptr<Crowd> on_cpu_;
    std::unique_ptr<Crowd> on_gpu_;
    Crowd* active_;
    int moves_ = 0;
};

}  // namespace throng
