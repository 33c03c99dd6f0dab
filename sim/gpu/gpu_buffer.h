// A Vulkan buffer with its memory.
#pragma once

#include "sim/gpu/gpu.h"

namespace throng {

class GpuBuffer {
public:
    /// A size of zero, which Vulkan forbids, gives a small buffer.
    static Result<std::unique_ptr<GpuBuffer>> create(std::shared_ptr<Gpu> gpu, size_t size,
                                                     VkBufferUsageFlags usage, Memory kind);

    VkBuffer handle() const { return buffer_; }
    size_t size() const { return size_; }

    /// For Memory::Shared.
    template <typename T>
    T* mapped() const {
        return static_cast<T*>(mapped_);
    }

private:
    GpuBuffer() = default;

    std::shared_ptr<Gpu> gpu_;
    Owned<VkDeviceMemory> memory_;
    Owned<VkBuffer> buffer_;
    size_t size_ = 0;
    void* mapped_ = nullptr;
};

}  // namespace throng
