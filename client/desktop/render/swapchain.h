// The window's images with a depth buffer, and the render pass that draws into them.
#pragma once

#include "sim/gpu/gpu.h"

namespace throng {

class Swapchain {
public:
    struct Image {
        uint32_t index;
        VkFramebuffer framebuffer;
        VkExtent2D size;
        VkSemaphore acquired;  ///< Drawing must wait for this,
        VkSemaphore drawn;     ///< and signal this.
        VkFormat format;
        VkImage readable;  ///< Null where the display allows no copies of it.
    };

    static Result<std::unique_ptr<Swapchain>> create(std::shared_ptr<Gpu> gpu);

    /// Empty if there is nothing to draw into at present, as in the middle of a resize. The drawing
    /// of the previous image must be over.
    Result<std::optional<Image>> acquire(VkExtent2D window_size);
    Result<void> present(const Image& image);

    VkRenderPass pass() const { return pass_; }

private:
    struct Target {
        VkImage readable = VK_NULL_HANDLE;
        Owned<VkImageView> view;
        Owned<VkFramebuffer> framebuffer;
        Owned<VkSemaphore> drawn;
    };

    explicit Swapchain(std::shared_ptr<Gpu> gpu) : gpu_(std::move(gpu)) {}

    void choose_formats();
    Result<void> create_pass();
    Result<void> rebuild(VkExtent2D window_size);
    Result<void> create_depth_buffer();
    Result<void> create_view(Owned<VkImageView>& view, VkImage image, bool depth) const;
    Result<void> create_semaphore(Owned<VkSemaphore>& semaphore) const;
    Result<void> note(VkResult status);

    std::shared_ptr<Gpu> gpu_;
    VkSurfaceFormatKHR format_{};
    VkFormat depth_format_{};
    VkExtent2D asked_size_{};
    VkExtent2D size_{};
    bool stale_ = true;
    Owned<VkRenderPass> pass_;
    Owned<VkSemaphore> acquired_;
    Owned<VkSwapchainKHR> swapchain_;
    Owned<VkDeviceMemory> depth_memory_;
    Owned<VkImage> depth_image_;
    Owned<VkImageView> depth_view_;
    std::vector<Target> targets_;
};

}  // namespace throng
