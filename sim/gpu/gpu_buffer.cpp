#include "sim/gpu/gpu_buffer.h"

namespace throng {

Result<std::unique_ptr<GpuBuffer>> GpuBuffer::create(std::shared_ptr<Gpu> gpu, size_t size,
                                                     VkBufferUsageFlags usage, Memory kind) {
    std::unique_ptr<GpuBuffer> made(new GpuBuffer());
    made->gpu_ = std::move(gpu);
    made->size_ = std::max<size_t>(size, 64);
    VkDevice device = made->gpu_->device();
    THRONG_TRY(made->gpu_->create(
        made->buffer_, vkCreateBuffer, vkDestroyBuffer,
        {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = made->size_, .usage = usage}));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, made->buffer_, &needs);
    auto memory = made->gpu_->allocate(needs, kind);
    THRONG_TRY(memory);
    made->memory_ = std::move(*memory);
    THRONG_TRY(check(vkBindBufferMemory(device, made->buffer_, made->memory_, 0)));
    if (kind == Memory::Shared) {
        THRONG_TRY(check(vkMapMemory(device, made->memory_, 0, VK_WHOLE_SIZE, 0, &made->mapped_)));
    }
    return made;
}

}  // namespace throng
