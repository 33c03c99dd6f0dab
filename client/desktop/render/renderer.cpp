#include "client/desktop/render/renderer.h"

#include <glm/gtc/matrix_access.hpp>

#include "ground.frag.h"
#include "ground.vert.h"
#include "sky.frag.h"
#include "sky.vert.h"

namespace throng {

Result<std::unique_ptr<Renderer>> Renderer::create(std::shared_ptr<Gpu> gpu, SDL_Window* window,
                                                   const std::vector<float>& font_sizes) {
    std::unique_ptr<Renderer> made(new Renderer(std::move(gpu)));
    auto swapchain = Swapchain::create(made->gpu_);
    THRONG_TRY(swapchain);
    made->swapchain_ = std::move(*swapchain);
    THRONG_TRY(
        made->storage_.set_up(*made->gpu_, VK_SHADER_STAGE_VERTEX_BIT, 1, sizeof(FrameConstants)));

    const PipelineTarget target{made->gpu_, made->swapchain_->pass(),
                                made->storage_.pipeline_layout()};
    THRONG_TRY(make_plain_and_fine(made->ground_, target, {ground_vert, ground_frag}));
    THRONG_TRY(make_plain_and_fine(made->sky_, target, {sky_vert, sky_frag}));
    THRONG_TRY(made->times_.set_up(made->gpu_));
    THRONG_TRY(made->solids_.set_up(target));
    THRONG_TRY(made->crowd_.set_up(target));
    THRONG_TRY(made->ants_.set_up(target));
    THRONG_TRY(made->drawing_.set_up(target));
    THRONG_TRY(made->scenery_.set_up(target));
    auto overlay = Overlay::create(target, window, font_sizes);
    THRONG_TRY(overlay);
    made->overlay_ = std::move(*overlay);
    auto commands = GpuCommands::create(made->gpu_);
    THRONG_TRY(commands);
    made->commands_ = std::move(*commands);
    return made;
}

Renderer::~Renderer() {
    gpu_->with_queue(vkQueueWaitIdle);
}

Result<void> Renderer::draw(const Picture& picture) {
    times_.end(FrameStage::Scene);
    THRONG_TRY(commands_->wait());
    times_.read_device();
    const auto image = swapchain_->acquire(picture.size);
    THRONG_TRY(image);
    if (!*image) {
        return {};
    }
    times_.end(FrameStage::Wait);
    THRONG_TRY(overlay_->prepare((*image)->size, picture.overlay));
    times_.end(FrameStage::Interface);
    const FrameConstants constants{.view_projection = picture.view_projection,
                                   .ground_size = picture.solids.ground_size,
                                   .seconds = picture.seconds,
                                   .steps_ahead = picture.crowd.steps_ahead(),
                                   .haze_per_metre = picture.sight > 0 ? 1 / picture.sight : 0};
    THRONG_TRY(prepare(picture, (*image)->size, constants));
    std::optional<FrameGrab> grab;
    if (!picture.save_as.empty()) {
        auto made = FrameGrab::of(gpu_, **image);
        THRONG_TRY(made);
        grab = std::move(*made);
    }
    THRONG_TRY(commands_->record([&](VkCommandBuffer commands) {
        record(commands, **image, picture, constants);
        if (grab) {
            grab->record(commands);
        }
    }));
    times_.end(FrameStage::Record);
    THRONG_TRY(commands_->submit((*image)->acquired, (*image)->drawn));
    if (grab) {
        THRONG_TRY(commands_->wait());
        THRONG_TRY(grab->save_as_tiff(picture.save_as));
    }
    THRONG_TRY(swapchain_->present(**image));
    times_.end(FrameStage::Wait);
    times_.end_frame();
    return {};
}

Result<void> Renderer::prepare(const Picture& picture, VkExtent2D size,
                               const FrameConstants& constants) {
    const auto height = static_cast<float>(size.height);
    const float focal_length = glm::length(glm::vec3(glm::row(picture.view_projection, 1)));
    const Lens lens{picture.screen_height / height, 2 / (height * focal_length), picture.quality};
    FrameConstants of_birds = constants;
    of_birds.as_shadow = picture.sight > 0 && picture.quality == Quality::High ? 1 : 0;
    THRONG_TRY(crowd_.prepare(picture.crowd, of_birds, lens));
    THRONG_TRY(ants_.prepare(picture.crowd.ants, constants, lens));
    THRONG_TRY(scenery_.prepare(picture.crowd.surroundings));
    solids_.prepare(picture.solids);
    return drawing_.prepare(picture.crowd.drawing, picture.view_projection, size);
}

void Renderer::record(VkCommandBuffer commands, const Swapchain::Image& image,
                      const Picture& picture, const FrameConstants& constants) {
    const std::array clear{VkClearValue{.color = {{0.10F, 0.16F, 0.13F, 1}}},
                           VkClearValue{.depthStencil = {1, 0}}};
    const VkRect2D area{{0, 0}, image.size};
    const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                      .renderPass = swapchain_->pass(),
                                      .framebuffer = image.framebuffer,
                                      .renderArea = area,
                                      .clearValueCount = clear.size(),
                                      .pClearValues = clear.data()};
    const VkViewport viewport{
        0, 0, static_cast<float>(image.size.width), static_cast<float>(image.size.height), 0, 1};
    times_.begin_on_device(commands, picture.times_device);
    crowd_.cull(commands);
    ants_.cull(commands);
    wait_for_all_before(commands);
    times_.end_on_device(commands, FrameStage::Cull);
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &area);
    // Agents go first, to save shading the ground under them.
    drawing_.record(commands);
    ants_.record(commands);
    crowd_.record(commands);
    times_.end_on_device(commands, FrameStage::Crowd);
    record_world(commands, picture, constants);
    times_.end_on_device(commands, FrameStage::World);
    Overlay::record(commands);
    vkCmdEndRenderPass(commands);
    times_.end_on_device(commands, FrameStage::Overlay);
}

void Renderer::record_world(VkCommandBuffer commands, const Picture& picture,
                            const FrameConstants& constants) {
    const size_t fineness = picture.quality == Quality::Low ? 0 : 1;
    storage_.push(commands, constants);
    solids_.record(commands, false);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, ground_[fineness]);
    vkCmdDraw(commands, 6, 1, 0, 0);
    scenery_.record_opaque(commands);
    if (picture.sight > 0) {
        FrameConstants other = constants;
        other.as_shadow = 1;
        storage_.push(commands, other);
        solids_.record(commands, true);
        other.view_projection = glm::inverse(constants.view_projection);
        storage_.push(commands, other);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, sky_[fineness]);
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
    crowd_.record_on_ground(commands);
    storage_.push(commands, constants);
    scenery_.record_clear(commands);
}

}  // namespace throng
