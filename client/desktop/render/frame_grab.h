// Copies a drawn frame back from the device, and saves it.
#pragma once

#include <filesystem>

#include "client/desktop/render/swapchain.h"
#include "sim/gpu/gpu_buffer.h"

namespace throng {

class FrameGrab {
public:
    static Result<FrameGrab> of(const std::shared_ptr<Gpu>& gpu, const Swapchain::Image& image);

    /// After the render pass.
    void record(VkCommandBuffer commands) const;
    /// Once those commands are done.
    Result<void> save_as_tiff(const std::filesystem::path& path) const;

private:
    FrameGrab(const Swapchain::Image& image, std::unique_ptr<GpuBuffer> pixels)
        : image_(image), pixels_(std::move(pixels)) {}

    Swapchain::Image image_;
    std::unique_ptr<GpuBuffer> pixels_;
};

}  // namespace throng
