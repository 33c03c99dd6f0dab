// Dear ImGui on our window and device.
#pragma once

#include "client/desktop/render/pipeline.h"

struct SDL_Window;

namespace throng {

class Overlay {
public:
    static Result<std::unique_ptr<Overlay>> create(const PipelineTarget& target, SDL_Window* window,
                                                   const std::vector<float>& font_sizes);
    Overlay(const Overlay&) = delete;
    Overlay& operator=(const Overlay&) = delete;
    ~Overlay();

    /// Records what `draw` tells ImGui, inside the render pass.
    static void record(VkCommandBuffer commands, const std::function<void()>& draw);

private:
    Overlay() = default;

    std::shared_ptr<Gpu> gpu_;
    Owned<VkDescriptorPool> pool_;
    bool started_ = false;
};

}  // namespace throng
