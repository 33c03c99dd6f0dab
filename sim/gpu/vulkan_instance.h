// The Vulkan instance, with the validation layers if they are asked for.
#pragma once

#include <memory>
#include <vector>

#include "sim/gpu/owned.h"

namespace throng {

class VulkanInstance {
public:
    /// `validate` turns on the Khronos layers with their synchronisation checks, as does setting
    /// THRONG_VULKAN_VALIDATION=1. Their messages go to the log.
    static Result<std::unique_ptr<VulkanInstance>> create(std::vector<const char*> extensions,
                                                          bool validate);
    VulkanInstance(const VulkanInstance&) = delete;
    VulkanInstance& operator=(const VulkanInstance&) = delete;
    ~VulkanInstance();

    VkInstance handle() const { return instance_; }

    /// The warnings and errors of the validation layers in this process so far.
    static int validation_messages();

private:
    VulkanInstance() = default;

    VkInstance instance_ = VK_NULL_HANDLE;
    VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
};

}  // namespace throng
