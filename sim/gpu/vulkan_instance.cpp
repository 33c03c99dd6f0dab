#include "sim/gpu/vulkan_instance.h"

#include <dlfcn.h>

#include <atomic>
#include <cstdlib>
#include <string_view>

#include "shared/log.h"

namespace throng {
namespace {

constexpr const char* kValidationLayer = "VK_LAYER_KHRONOS_validation";

std::atomic<int> message_count = 0;

VKAPI_ATTR VkBool32 VKAPI_CALL on_validation_message(
    VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/, VkDebugUtilsMessageTypeFlagsEXT /*type*/,
    const VkDebugUtilsMessengerCallbackDataEXT* data, void* /*user*/) {
    ++message_count;
    log::error("Vulkan validation: {}", data->pMessage);
    return VK_FALSE;
}

bool validation_requested() {
    const char* value = std::getenv("THRONG_VULKAN_VALIDATION");
    return value != nullptr && std::string_view(value) == "1";
}

template <typename Function>
Function extension_function(VkInstance instance, const char* name) {
    return reinterpret_cast<Function>(vkGetInstanceProcAddr(instance, name));
}

}  // namespace

Result<void> check(VkResult status) {
    switch (status) {
    case VK_SUCCESS:
        return {};
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return failure("Vulkan is out of memory");
    case VK_ERROR_DEVICE_LOST:
        return failure("the Vulkan device was lost");
    case VK_ERROR_INCOMPATIBLE_DRIVER:
        return failure("Vulkan is not available: no driver was found");
    case VK_ERROR_LAYER_NOT_PRESENT:
        return failure("Vulkan's validation layers are not installed");
    case VK_ERROR_EXTENSION_NOT_PRESENT:
        return failure("the Vulkan driver lacks an extension that Throng needs");
    default:
        return failure("Vulkan failed with VkResult {}", static_cast<int>(status));
    }
}

Result<std::unique_ptr<VulkanInstance>> VulkanInstance::create(std::vector<const char*> extensions,
                                                               bool validate) {
    validate = validate || validation_requested();
    const VkDebugUtilsMessengerCreateInfoEXT messenger{
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_validation_message};
    const auto synchronisation = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT features{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                           .pNext = &messenger,
                                           .enabledValidationFeatureCount = 1,
                                           .pEnabledValidationFeatures = &synchronisation};
    if (validate) {
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
        extensions.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
    }
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .pApplicationName = "Throng",
                                        .apiVersion = VK_API_VERSION_1_1};
    const VkInstanceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? &features : nullptr,
        .pApplicationInfo = &application,
        .enabledLayerCount = validate ? 1U : 0U,
        .ppEnabledLayerNames = &kValidationLayer,
        .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data()};
    std::unique_ptr<VulkanInstance> created(new VulkanInstance());
    VkInstance instance = VK_NULL_HANDLE;
#ifdef __SANITIZE_ADDRESS__
    // The layer leaks, and LeakSanitizer can tell its leaks from ours only while it stays loaded.
    dlopen("libVkLayer_khronos_validation.so", RTLD_LAZY | RTLD_NODELETE);
#endif
    THRONG_TRY(check(vkCreateInstance(&info, nullptr, &instance)));
    created->instance_ = instance;
    if (validate) {
        THRONG_TRY(check(extension_function<PFN_vkCreateDebugUtilsMessengerEXT>(
            instance, "vkCreateDebugUtilsMessengerEXT")(instance, &messenger, nullptr,
                                                        &created->messenger_)));
    }
    return created;
}

VulkanInstance::~VulkanInstance() {
    if (messenger_ != VK_NULL_HANDLE) {
        extension_function<PFN_vkDestroyDebugUtilsMessengerEXT>(
            instance_, "vkDestroyDebugUtilsMessengerEXT")(instance_, messenger_, nullptr);
    }
    vkDestroyInstance(instance_, nullptr);
}

int VulkanInstance::validation_messages() {
    return message_count;
}

}  // namespace throng
