#include "sim/crowd/adaptive_crowd.h"

#include "shared/log.h"
#include "sim/crowd/vulkan/vulkan_crowd.h"

namespace throng {

AdaptiveCrowd::AdaptiveCrowd(const Flock& flock, const CrowdOptions& options,
                             std::unique_ptr<Crowd> on_cpu)
    : Crowd(flock),
      gpu_(options.gpu),
      scheduler_(*options.adaptive),
      on_cpu_(std::move(on_cpu)),
      active_(on_cpu_.get()) {}

Result<void> AdaptiveCrowd::advance(const StepInput& input, Contacts& contacts) {
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;
    const int moves = moves_;
    const Clock::time_point start = Clock::now();
    THRONG_TRY(move_to(gpu_ ? scheduler_.next() : Processor::Cpu));
    const Clock::time_point moved = Clock::now();
    THRONG_TRY(active_->advance(input, contacts));
    scheduler_.record(Seconds(Clock::now() - moved).count(),
                      moves != moves_ ? Seconds(moved - start).count() : 0);
    return {};
}

Result<void> AdaptiveCrowd::move_to(Processor processor) {
    if (processor == Processor::Gpu && !on_gpu_) {
        auto made = VulkanCrowd::create(flock(), gpu_);
        if (!made) {
            log::info("{}; the crowd stays on the SIMD back end", made.error().message);
            gpu_.reset();
            return {};
        }
        on_gpu_ = std::move(*made);
    }
    Crowd* wanted = processor == Processor::Gpu ? on_gpu_.get() : on_cpu_.get();
    if (wanted != active_) {
        std::vector<Agent> agents;
        THRONG_TRY(active_->read(agents));
        THRONG_TRY(wanted->write(agents));
        std::vector<int32_t> memory;
        THRONG_TRY(active_->read_memory(memory));
        THRONG_TRY(wanted->write_memory(memory));
        active_ = wanted;
        ++moves_;
    }
    return {};
}

}  // namespace throng
