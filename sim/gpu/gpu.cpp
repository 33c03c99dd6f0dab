#include "sim/gpu/gpu.h"

#include <algorithm>
#include <array>

namespace throng {
namespace {

/// Lower is better.
ptrdiff_t rank_of(VkPhysicalDeviceType type) {
    constexpr std::array kOrder{VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU,
                                VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU,
                                VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU, VK_PHYSICAL_DEVICE_TYPE_CPU};
    return std::find(kOrder.begin(), kOrder.end(), type) - kOrder.begin();
}

}  // namespace

Result<std::shared_ptr<Gpu>> Gpu::open(const GpuRequest& request) {
    std::shared_ptr<Gpu> gpu(new Gpu());
    auto instance = VulkanInstance::create(request.instance_extensions, request.validate);
    THRONG_TRY(instance);
    gpu->instance_ = std::move(*instance);
    if (request.make_surface) {
        const auto surface = request.make_surface(gpu->instance());
        THRONG_TRY(surface);
        gpu->surface_ = *surface;
    }
    THRONG_TRY(gpu->choose_device());
    THRONG_TRY(gpu->create_device());
    return gpu;
}

Gpu::~Gpu() {
    if (device_ != VK_NULL_HANDLE) {
        vkDestroyDevice(device_, nullptr);
    }
    if (surface_ != VK_NULL_HANDLE) {
        vkDestroySurfaceKHR(instance(), surface_, nullptr);
    }
}

Result<void> Gpu::choose_device() {
    for (VkPhysicalDevice candidate : enumerate<VkPhysicalDevice>([&](uint32_t*count, auto items) {
             vkEnumeratePhysicalDevices(instance(), count, items);
         })) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(candidate, &properties);
        const auto family = find_queue_family(candidate);
        if (family && properties.apiVersion >= VK_API_VERSION_1_1 &&
            (physical_device_ == VK_NULL_HANDLE ||
             rank_of(properties.deviceType) < rank_of(properties_.deviceType))) {
            physical_device_ = candidate;
            properties_ = properties;
            queue_family_ = *family;
        }
    }
    if (physical_device_ == VK_NULL_HANDLE) {
        return failure("Vulkan is not available: no suitable device has version 1.1");
    }
    return {};
}

std::optional<uint32_t> Gpu::find_queue_family(VkPhysicalDevice candidate) const {
    const auto families = enumerate<VkQueueFamilyProperties>([&](uint32_t* count, auto items) {
        vkGetPhysicalDeviceQueueFamilyProperties(candidate, count, items);
    });
    const bool windowed = surface_ != VK_NULL_HANDLE;
    const VkQueueFlags needed = VK_QUEUE_COMPUTE_BIT | (windowed ? VK_QUEUE_GRAPHICS_BIT : 0);
    for (uint32_t family = 0; family < families.size(); ++family) {
        VkBool32 presents = windowed ? VK_FALSE : VK_TRUE;
        if (windowed) {
            vkGetPhysicalDeviceSurfaceSupportKHR(candidate, family, surface_, &presents);
        }
        if ((families[family].queueFlags & needed) == needed && presents == VK_TRUE) {
            return family;
        }
    }
    return std::nullopt;
}

Result<void> Gpu::create_device() {
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                        .queueFamilyIndex = queue_family_,
                                        .queueCount = 1,
                                        .pQueuePriorities = &priority};
    const char* swapchain = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .enabledExtensionCount = surface_ != VK_NULL_HANDLE ? 1U : 0U,
                                  .ppEnabledExtensionNames = &swapchain};
    VkDevice created = VK_NULL_HANDLE;
    THRONG_TRY(check(vkCreateDevice(physical_device_, &info, nullptr, &created)));
    device_ = created;
    vkGetDeviceQueue(device_, queue_family_, 0, &queue_);
    return {};
}

Result<Owned<VkDeviceMemory>> Gpu::allocate(const VkMemoryRequirements& needs, Memory kind) const {
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(physical_device_, &memory);
    const VkMemoryPropertyFlags wanted =
        kind == Memory::Device
            ? VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT
            : VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
        if ((needs.memoryTypeBits >> type & 1) != 0 &&
            (memory.memoryTypes[type].propertyFlags & wanted) == wanted) {
            Owned<VkDeviceMemory> allocation;
            THRONG_TRY(create(allocation, vkAllocateMemory, vkFreeMemory,
                              {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                               .allocationSize = needs.size,
                               .memoryTypeIndex = type}));
            return allocation;
        }
    }
    return failure("{} has no suitable kind of memory", name());
}

Result<Owned<VkShaderModule>> Gpu::load_shader(std::span<const uint32_t> spirv) const {
    Owned<VkShaderModule> module;
    THRONG_TRY(create(module, vkCreateShaderModule, vkDestroyShaderModule,
                      {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                       .codeSize = spirv.size_bytes(),
                       .pCode = spirv.data()}));
    return module;
}

Result<Owned<VkPipeline>> Gpu::make_compute_pipeline(std::span<const uint32_t> spirv,
                                                     VkPipelineLayout layout) const {
    const auto module = load_shader(spirv);
    THRONG_TRY(module);
    const VkComputePipelineCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = shader_stage(VK_SHADER_STAGE_COMPUTE_BIT, *module),
        .layout = layout};
    VkPipeline pipeline = VK_NULL_HANDLE;
    THRONG_TRY(
        check(vkCreateComputePipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline)));
    return Owned<VkPipeline>(device_, pipeline, vkDestroyPipeline);
}

VkPipelineShaderStageCreateInfo shader_stage(VkShaderStageFlagBits stage, VkShaderModule module) {
    return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = stage,
            .module = module,
            .pName = "main"};
}

}  // namespace throng
