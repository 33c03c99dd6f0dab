// Dear ImGui on our window and device. It lays out in units of `scale` pixels.
#pragma once

#include "client/desktop/render/pipeline.h"

struct SDL_Window;

namespace throng {

struct OverlayFrame {
    float scale = 1;
    glm::vec2 pointer{-1};  ///< As in Input.
    bool pressing = false;
    /// Called between ImGui's NewFrame() and Render().
    std::function<void()> draw;
};

class Overlay {
public:
    static Result<std::unique_ptr<Overlay>> create(const PipelineTarget& target, SDL_Window* window,
                                                   const std::vector<float>& font_sizes);
    Overlay(const Overlay&) = delete;
    Overlay& operator=(const Overlay&) = delete;
    ~Overlay();

    /// The previous frame must be over.
    Result<void> prepare(VkExtent2D size, const OverlayFrame& frame);
    /// Inside the render pass.
    static void record(VkCommandBuffer commands);

private:
    Overlay(PipelineTarget target, std::vector<float> font_sizes)
        : target_(std::move(target)), font_sizes_(std::move(font_sizes)) {}

    /// Fonts are drawn afresh for each scale, so that they stay sharp.
    Result<void> start_device_at(float scale);
    void stop_device();

    PipelineTarget target_;
    std::vector<float> font_sizes_;
    Owned<VkDescriptorPool> pool_;
    float scale_ = 0;  ///< Zero while ImGui has nothing on the device.
};

}  // namespace throng
