// Draws one frame at a time into the window: crowd, solids, surroundings, overlay.
#pragma once

#include "client/desktop/render/ant_pass.h"
#include "client/desktop/render/crowd_pass.h"
#include "client/desktop/render/drawing_pass.h"
#include "client/desktop/render/frame_grab.h"
#include "client/desktop/render/overlay.h"
#include "client/desktop/render/scenery_pass.h"
#include "client/desktop/render/solid_pass.h"
#include "client/desktop/render/stage_times.h"
#include "client/desktop/render/swapchain.h"
#include "sim/gpu/gpu_commands.h"

namespace throng {

struct Picture {
    VkExtent2D size;
    glm::mat4 view_projection;
    float screen_height;  ///< In metres, where the camera looks.
    float seconds;        ///< For animations.
    Solids solids;
    CrowdFrame crowd;
    OverlayFrame overlay;
    Quality quality = Quality::Medium;
    /// How far one sees out of doors, in metres. Zero: no sky, haze or shadows.
    float sight = 0;
    bool times_device = false;
    std::filesystem::path save_as;  ///< If set, a TIFF file to write it to as well.

    float aspect() const {
        return static_cast<float>(size.width) / static_cast<float>(size.height);
    }
};

class Renderer {
public:
    static Result<std::unique_ptr<Renderer>> create(std::shared_ptr<Gpu> gpu, SDL_Window* window,
                                                    const std::vector<float>& font_sizes);
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;
    ~Renderer();

    Result<void> draw(const Picture& picture);
    StageTimes& times() { return times_; }

private:
    explicit Renderer(std::shared_ptr<Gpu> gpu) : gpu_(std::move(gpu)) {}

    Result<void> prepare(const Picture& picture, VkExtent2D size, const FrameConstants& constants);
    void record(VkCommandBuffer commands, const Swapchain::Image& image, const Picture& picture,
                const FrameConstants& constants);
    void record_world(VkCommandBuffer commands, const Picture& picture,
                      const FrameConstants& constants);

    std::shared_ptr<Gpu> gpu_;
    std::unique_ptr<Swapchain> swapchain_;
    StorageSet storage_;
    PipelinePair ground_;
    PipelinePair sky_;
    SolidPass solids_;
    CrowdPass crowd_;
    AntPass ants_;
    DrawingPass drawing_;
    SceneryPass scenery_;
    StageTimes times_;
    std::unique_ptr<Overlay> overlay_;
    std::unique_ptr<GpuCommands> commands_;
};

}  // namespace throng
