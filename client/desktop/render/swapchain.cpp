#include "client/desktop/render/swapchain.h"

#include <algorithm>
#include <array>

namespace throng {

Result<std::unique_ptr<Swapchain>> Swapchain::create(std::shared_ptr<Gpu> gpu) {
    std::unique_ptr<Swapchain> made(new Swapchain(std::move(gpu)));
    made->choose_formats();
    THRONG_TRY(made->create_pass());
    THRONG_TRY(made->create_semaphore(made->acquired_));
    return made;
}

Result<std::optional<Swapchain::Image>> Swapchain::acquire(VkExtent2D window_size) {
    if (stale_ || window_size.width != asked_size_.width ||
        window_size.height != asked_size_.height) {
        THRONG_TRY(rebuild(window_size));
    }
    if (stale_) {
        return std::nullopt;
    }
    uint32_t index = 0;
    const VkResult status = vkAcquireNextImageKHR(gpu_->device(), swapchain_, UINT64_MAX, acquired_,
                                                  VK_NULL_HANDLE, &index);
    THRONG_TRY(note(status));
    if (status == VK_ERROR_OUT_OF_DATE_KHR) {
        return std::nullopt;
    }
    return Image{
        index,          targets_[index].framebuffer, size_, acquired_, targets_[index].drawn,
        format_.format, targets_[index].readable};
}

Result<void> Swapchain::present(const Image& image) {
    const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                .waitSemaphoreCount = 1,
                                .pWaitSemaphores = &image.drawn,
                                .swapchainCount = 1,
                                .pSwapchains = swapchain_.address(),
                                .pImageIndices = &image.index};
    return note(gpu_->with_queue([&](VkQueue queue) { return vkQueuePresentKHR(queue, &info); }));
}

Result<void> Swapchain::note(VkResult status) {
    const bool outdated = status == VK_ERROR_OUT_OF_DATE_KHR || status == VK_SUBOPTIMAL_KHR;
    stale_ = stale_ || outdated;
    return outdated ? Result<void>() : check(status);
}

void Swapchain::choose_formats() {
    // Our colours and ImGui's are already encoded for the screen.
    format_ = {VK_FORMAT_B8G8R8A8_UNORM, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    const auto formats = enumerate<VkSurfaceFormatKHR>([this](uint32_t* count, auto items) {
        vkGetPhysicalDeviceSurfaceFormatsKHR(gpu_->physical_device(), gpu_->surface(), count,
                                             items);
    });
    const auto plain = std::find_if(formats.begin(), formats.end(), [](const auto& offered) {
        return offered.format == VK_FORMAT_B8G8R8A8_UNORM ||
               offered.format == VK_FORMAT_R8G8B8A8_UNORM;
    });
    if (!formats.empty()) {
        format_ = plain != formats.end() ? *plain : formats.front();
    }
    // Every device has one of these two.
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(gpu_->physical_device(), VK_FORMAT_D32_SFLOAT, &properties);
    const bool has_float =
        (properties.optimalTilingFeatures & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) != 0;
    depth_format_ = has_float ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_X8_D24_UNORM_PACK32;
}

Result<void> Swapchain::create_pass() {
    const auto attachment = [](VkFormat format, VkAttachmentStoreOp store, VkImageLayout final) {
        return VkAttachmentDescription{.format = format,
                                       .samples = VK_SAMPLE_COUNT_1_BIT,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                       .storeOp = store,
                                       .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                       .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                       .finalLayout = final};
    };
    const VkAttachmentReference colour{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference depth{1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    const std::array attachments{
        attachment(format_.format, VK_ATTACHMENT_STORE_OP_STORE, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR),
        attachment(depth_format_, VK_ATTACHMENT_STORE_OP_DONT_CARE, depth.layout)};
    const VkSubpassDescription subpass{.pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
                                       .colorAttachmentCount = 1,
                                       .pColorAttachments = &colour,
                                       .pDepthStencilAttachment = &depth};
    constexpr VkPipelineStageFlags kStages = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT |
                                             VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                                             VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
    constexpr VkAccessFlags kWrites =
        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    const VkSubpassDependency after_last_frame{
        VK_SUBPASS_EXTERNAL, 0, kStages, kStages, kWrites, kWrites, 0};
    return gpu_->create(pass_, vkCreateRenderPass, vkDestroyRenderPass,
                        {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                         .attachmentCount = attachments.size(),
                         .pAttachments = attachments.data(),
                         .subpassCount = 1,
                         .pSubpasses = &subpass,
                         .dependencyCount = 1,
                         .pDependencies = &after_last_frame});
}

Result<void> Swapchain::rebuild(VkExtent2D window_size) {
    THRONG_TRY(check(gpu_->with_queue(vkQueueWaitIdle)));
    VkSurfaceCapabilitiesKHR can;
    THRONG_TRY(check(
        vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu_->physical_device(), gpu_->surface(), &can)));
    asked_size_ = window_size;
    size_ = {std::clamp(window_size.width, can.minImageExtent.width, can.maxImageExtent.width),
             std::clamp(window_size.height, can.minImageExtent.height, can.maxImageExtent.height)};
    stale_ = size_.width == 0 || size_.height == 0;
    if (stale_) {
        return {};
    }
    targets_.clear();
    const VkImageUsageFlags copying = can.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    const VkCompositeAlphaFlagsKHR lowest_alpha_mode =
        can.supportedCompositeAlpha & (0 - can.supportedCompositeAlpha);
    THRONG_TRY(
        gpu_->create(swapchain_, vkCreateSwapchainKHR, vkDestroySwapchainKHR,
                     {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                      .surface = gpu_->surface(),
                      .minImageCount = can.minImageCount,
                      .imageFormat = format_.format,
                      .imageColorSpace = format_.colorSpace,
                      .imageExtent = size_,
                      .imageArrayLayers = 1,
                      .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | copying,
                      .preTransform = can.currentTransform,
                      .compositeAlpha = static_cast<VkCompositeAlphaFlagBitsKHR>(lowest_alpha_mode),
                      .presentMode = VK_PRESENT_MODE_FIFO_KHR,
                      .clipped = VK_TRUE,
                      .oldSwapchain = swapchain_}));
    THRONG_TRY(create_depth_buffer());
    for (VkImage image : enumerate<VkImage>([this](uint32_t*count, auto items) {
             vkGetSwapchainImagesKHR(gpu_->device(), swapchain_, count, items);
         })) {
        Target& target = targets_.emplace_back();
        target.readable = copying != 0 ? image : VK_NULL_HANDLE;
        THRONG_TRY(create_view(target.view, image, false));
        THRONG_TRY(create_semaphore(target.drawn));
        const std::array<VkImageView, 2> views{target.view, depth_view_};
        THRONG_TRY(gpu_->create(target.framebuffer, vkCreateFramebuffer, vkDestroyFramebuffer,
                                {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                 .renderPass = pass_,
                                 .attachmentCount = views.size(),
                                 .pAttachments = views.data(),
                                 .width = size_.width,
                                 .height = size_.height,
                                 .layers = 1}));
    }
    return {};
}

Result<void> Swapchain::create_depth_buffer() {
    depth_view_ = {};
    THRONG_TRY(gpu_->create(depth_image_, vkCreateImage, vkDestroyImage,
                            {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                             .imageType = VK_IMAGE_TYPE_2D,
                             .format = depth_format_,
                             .extent = {size_.width, size_.height, 1},
                             .mipLevels = 1,
                             .arrayLayers = 1,
                             .samples = VK_SAMPLE_COUNT_1_BIT,
                             .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT}));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu_->device(), depth_image_, &needs);
    auto memory = gpu_->allocate(needs, Memory::Device);
    THRONG_TRY(memory);
    depth_memory_ = std::move(*memory);
    THRONG_TRY(check(vkBindImageMemory(gpu_->device(), depth_image_, depth_memory_, 0)));
    return create_view(depth_view_, depth_image_, true);
}

Result<void> Swapchain::create_view(Owned<VkImageView>& view, VkImage image, bool depth) const {
    const VkImageAspectFlags aspect = depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    return gpu_->create(view, vkCreateImageView, vkDestroyImageView,
                        {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                         .image = image,
                         .viewType = VK_IMAGE_VIEW_TYPE_2D,
                         .format = depth ? depth_format_ : format_.format,
                         .subresourceRange = {aspect, 0, 1, 0, 1}});
}

Result<void> Swapchain::create_semaphore(Owned<VkSemaphore>& semaphore) const {
    return gpu_->create(semaphore, vkCreateSemaphore, vkDestroySemaphore,
                        {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO});
}

}  // namespace throng
