#include "client/desktop/render/stage_times.h"

#include <numeric>

namespace throng {
namespace {

constexpr auto kFirstOnDevice = static_cast<size_t>(FrameStage::Cull);
constexpr uint32_t kTimestamps = kFrameStageNames.size() - kFirstOnDevice + 1;

}  // namespace

Result<void> StageTimes::set_up(std::shared_ptr<Gpu> gpu) {
    gpu_ = std::move(gpu);
    return gpu_->create(pool_, vkCreateQueryPool, vkDestroyQueryPool,
                        {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                         .queryType = VK_QUERY_TYPE_TIMESTAMP,
                         .queryCount = kTimestamps});
}

void StageTimes::end(FrameStage stage) {
    const auto now = std::chrono::steady_clock::now();
    frame_[static_cast<size_t>(stage)] +=
        std::chrono::duration<double>(now - std::exchange(last_, now)).count();
}

void StageTimes::end_frame() {
    const bool counts = frame_[kFirstOnDevice] > 0;
    for (size_t stage = 0; stage < frame_.size(); ++stage) {
        lately_[stage] += (frame_[stage] - lately_[stage]) / 16;
        total_[stage] += counts ? frame_[stage] : 0;
    }
    frames_ += counts ? 1 : 0;
    frame_ = {};
}

void StageTimes::begin_on_device(VkCommandBuffer commands, bool wanted) {
    timing_device_ = wanted && gpu_->limits().timestampComputeAndGraphics == VK_TRUE;
    if (timing_device_) {
        vkCmdResetQueryPool(commands, pool_, 0, kTimestamps);
        vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool_, 0);
    }
}

void StageTimes::end_on_device(VkCommandBuffer commands, FrameStage stage) const {
    if (timing_device_) {
        vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool_,
                            static_cast<size_t>(stage) - kFirstOnDevice + 1);
    }
}

void StageTimes::read_device() {
    std::array<uint64_t, kTimestamps> stamps{};
    if (!std::exchange(timing_device_, false) ||
        vkGetQueryPoolResults(gpu_->device(), pool_, 0, kTimestamps, sizeof stamps, stamps.data(),
                              sizeof stamps[0], VK_QUERY_RESULT_64_BIT) != VK_SUCCESS) {
        return;
    }
    for (size_t i = 1; i < stamps.size(); ++i) {
        stamps[i] = std::max(stamps[i], stamps[i - 1]);
        frame_[kFirstOnDevice + i - 1] =
            static_cast<double>(stamps[i] - stamps[i - 1]) * gpu_->limits().timestampPeriod * 1e-9;
    }
}

std::string StageTimes::summary() const {
    if (frames_ == 0) {
        return "no frame of a match has been timed";
    }
    const double whole = std::accumulate(total_.begin(), total_.begin() + kFirstOnDevice, 0.0);
    std::string text =
        fmt::format("{} frames on {}, {:.1f} a second", frames_, gpu_->name(), frames_ / whole);
    for (size_t stage = 0; stage < total_.size(); ++stage) {
        text += fmt::format("\n  {:16} {:6.2f} ms", kFrameStageNames[stage],
                            1000 * total_[stage] / frames_);
    }
    return text;
}

}  // namespace throng
