// Where the time of a frame goes.
#pragma once

#include <array>

#include "shared/time.h"
#include "sim/gpu/gpu.h"

namespace throng {

/// The first five are the window's thread's, and add up to the frame. The rest are the device's.
enum class FrameStage { Input, Scene, Interface, Record, Wait, Cull, Crowd, World, Overlay };
inline constexpr std::array kFrameStageNames{"input",         "scene",         "interface",
                                             "record",        "wait",          "device: cull",
                                             "device: crowd", "device: world", "device: overlay"};

class StageTimes {
public:
    using Seconds = std::array<double, kFrameStageNames.size()>;

    Result<void> set_up(std::shared_ptr<Gpu> gpu);

    /// On the window's thread: the time since the last call has gone into `stage`.
    void end(FrameStage stage);
    void end_frame();

    /// Outside the render pass. Timing the device slows it, so that is done only when `wanted`.
    void begin_on_device(VkCommandBuffer commands, bool wanted);
    void end_on_device(VkCommandBuffer commands, FrameStage stage) const;
    /// Once the device has finished.
    void read_device();

    const Seconds& lately() const { return lately_; }
    /// Of all frames that the device was timed in, as a table.
    std::string summary() const;

private:
    std::shared_ptr<Gpu> gpu_;
    Owned<VkQueryPool> pool_;
    bool timing_device_ = false;
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
    Seconds frame_{};
    Seconds lately_{};
    Seconds total_{};
    int frames_ = 0;
};

}  // namespace throng
