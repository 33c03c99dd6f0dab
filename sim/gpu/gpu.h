// A Vulkan device with one queue, which the crowd and a renderer can share between threads.
#pragma once

#include <functional>
#include <mutex>
#include <span>
#include <string>

#include "sim/gpu/vulkan_instance.h"

namespace throng {

enum class Memory {
    Device,  ///< The fastest for shaders.
    Shared,  ///< Mapped for the host, and coherent.
};

struct GpuRequest {
    bool validate = false;

    /// For a window: the extensions it needs, and how to make its surface.
    std::vector<const char*> instance_extensions;
    std::function<Result<VkSurfaceKHR>(VkInstance)> make_surface;
};

class Gpu {
public:
    /// Takes the most capable device: discrete, integrated, virtual, software.
    static Result<std::shared_ptr<Gpu>> open(const GpuRequest& request);
    Gpu(const Gpu&) = delete;
    Gpu& operator=(const Gpu&) = delete;
    ~Gpu();

    VkInstance instance() const { return instance_->handle(); }
    VkPhysicalDevice physical_device() const { return physical_device_; }
    VkDevice device() const { return device_; }
    VkSurfaceKHR surface() const { return surface_; }
    uint32_t queue_family() const { return queue_family_; }
    const VkPhysicalDeviceLimits& limits() const { return properties_.limits; }
    std::string name() const { return properties_.deviceName; }
    bool is_software() const { return properties_.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU; }

    /// Calls `use` with the queue, which no other thread has meanwhile.
    template <typename Use>
    auto with_queue(Use use) {
        const std::lock_guard lock(queue_mutex_);
        return use(queue_);
    }

    /// Makes an object with one of the vkCreate functions that take a device and an info struct.
    template <typename Handle, typename Info>
    Result<void> create(Owned<Handle>& object,
                        VkResult (*make)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                         Handle*),
                        typename Owned<Handle>::Destroy destroy,
                        const std::type_identity_t<Info>& info) const {
        Handle handle = VK_NULL_HANDLE;
        THRONG_TRY(check(make(device_, &info, nullptr, &handle)));
        object = {device_, handle, destroy};
        return {};
    }

    Result<Owned<VkDeviceMemory>> allocate(const VkMemoryRequirements& needs, Memory kind) const;
    Result<Owned<VkShaderModule>> load_shader(std::span<const uint32_t> spirv) const;
    Result<Owned<VkPipeline>> make_compute_pipeline(std::span<const uint32_t> spirv,
                                                    VkPipelineLayout layout) const;

private:
    Gpu() = default;

    Result<void> choose_device();
    std::optional<uint32_t> find_queue_family(VkPhysicalDevice candidate) const;
    Result<void> create_device();

    std::unique_ptr<VulkanInstance> instance_;
    VkSurfaceKHR surface_ = VK_NULL_HANDLE;
    VkPhysicalDevice physical_device_ = VK_NULL_HANDLE;
    VkPhysicalDeviceProperties properties_{};
    uint32_t queue_family_ = 0;
    VkDevice device_ = VK_NULL_HANDLE;
    VkQueue queue_ = VK_NULL_HANDLE;
    std::mutex queue_mutex_;
};

VkPipelineShaderStageCreateInfo shader_stage(VkShaderStageFlagBits stage, VkShaderModule module);

/// The list that one of Vulkan's two-call functions gives: `query(&count, items)`.
template <typename Item, typename Query>
std::vector<Item> enumerate(Query query) {
    uint32_t count = 0;
    query(&count, nullptr);
    std::vector<Item> items(count);
    query(&count, items.data());
    items.resize(count);
    return items;
}

}  // namespace throng
