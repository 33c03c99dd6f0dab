#include "sim/gpu/gpu_commands.h"

#include <tuple>

namespace throng {

Result<std::unique_ptr<GpuCommands>> GpuCommands::create(std::shared_ptr<Gpu> gpu) {
    std::unique_ptr<GpuCommands> made(new GpuCommands());
    made->gpu_ = std::move(gpu);
    const Gpu& device = *made->gpu_;
    THRONG_TRY(device.create(made->pool_, vkCreateCommandPool, vkDestroyCommandPool,
                             {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                              .queueFamilyIndex = device.queue_family()}));
    THRONG_TRY(device.create(made->fence_, vkCreateFence, vkDestroyFence,
                             {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}));
    const VkCommandBufferAllocateInfo allocation{
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = made->pool_,
        .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY,
        .commandBufferCount = 1};
    THRONG_TRY(check(vkAllocateCommandBuffers(device.device(), &allocation, &made->commands_)));
    return made;
}

Result<void> GpuCommands::run_once(std::shared_ptr<Gpu> gpu, const Recorder& recorder) {
    const auto commands = create(std::move(gpu));
    THRONG_TRY(commands);
    THRONG_TRY((*commands)->record(recorder));
    return (*commands)->run();
}

GpuCommands::~GpuCommands() {
    std::ignore = wait();
}

Result<void> GpuCommands::record(const Recorder& recorder) {
    THRONG_TRY(wait());
    THRONG_TRY(check(vkResetCommandPool(gpu_->device(), pool_, 0)));
    const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    THRONG_TRY(check(vkBeginCommandBuffer(commands_, &begin)));
    recorder(commands_);
    return check(vkEndCommandBuffer(commands_));
}

Result<void> GpuCommands::submit(VkSemaphore before, VkSemaphore after) {
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .waitSemaphoreCount = before != VK_NULL_HANDLE ? 1U : 0U,
                            .pWaitSemaphores = &before,
                            .pWaitDstStageMask = &stage,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &commands_,
                            .signalSemaphoreCount = after != VK_NULL_HANDLE ? 1U : 0U,
                            .pSignalSemaphores = &after};
    THRONG_TRY(check(
        gpu_->with_queue([&](VkQueue queue) { return vkQueueSubmit(queue, 1, &info, fence_); })));
    under_way_ = true;
    return {};
}

Result<void> GpuCommands::wait() {
    if (!std::exchange(under_way_, false)) {
        return {};
    }
    THRONG_TRY(check(vkWaitForFences(gpu_->device(), 1, fence_.address(), VK_TRUE, UINT64_MAX)));
    return check(vkResetFences(gpu_->device(), 1, fence_.address()));
}

Result<void> GpuCommands::run() {
    THRONG_TRY(submit(VK_NULL_HANDLE, VK_NULL_HANDLE));
    return wait();
}

void wait_for_all_before(VkCommandBuffer commands) {
    const VkMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                  .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                  .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT |
                                                   VK_ACCESS_MEMORY_WRITE_BIT |
                                                   VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &barrier, 0, nullptr, 0, nullptr);
}

}  // namespace throng
