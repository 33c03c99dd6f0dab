// A command buffer with the fence that says when the device is done with it.
#pragma once

#include "sim/gpu/gpu.h"

namespace throng {

class GpuCommands {
public:
    using Recorder = std::function<void(VkCommandBuffer)>;

    static Result<std::unique_ptr<GpuCommands>> create(std::shared_ptr<Gpu> gpu);
    static Result<void> run_once(std::shared_ptr<Gpu> gpu, const Recorder& recorder);
    GpuCommands(const GpuCommands&) = delete;
    GpuCommands& operator=(const GpuCommands&) = delete;
    ~GpuCommands();

    /// Replaces the recording, which can then be submitted any number of times.
    Result<void> record(const Recorder& recorder);

    /// Drawing waits for `before`, and `after` is signalled at the end. Either may be null.
    Result<void> submit(VkSemaphore before, VkSemaphore after);
    /// Returns at once if nothing is under way.
    Result<void> wait();
    /// Submits and waits.
    Result<void> run();

private:
    GpuCommands() = default;

    std::shared_ptr<Gpu> gpu_;
    Owned<VkCommandPool> pool_;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
    Owned<VkFence> fence_;
    bool under_way_ = false;
};

/// Orders everything submitted before against all that follows, on the device and on the host.
void wait_for_all_before(VkCommandBuffer commands);

}  // namespace throng
