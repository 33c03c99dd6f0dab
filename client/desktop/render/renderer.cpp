#include "client/desktop/render/renderer.h"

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
    THRONG_TRY(made->solids_.set_up(target));
    THRONG_TRY(made->crowd_.set_up(target, made->storage_));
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
    THRONG_TRY(commands_->wait());
    const auto image = swapchain_->acquire(picture.size);
    THRONG_TRY(image);
    if (!*image) {
        return {};
    }
    FrameConstants constants{picture.view_projection, picture.solids.ground_size, picture.seconds};
    constants.steps_ahead = picture.crowd.steps_ahead();
    const float pixel = picture.screen_height / static_cast<float>(picture.size.height);
    THRONG_TRY(crowd_.prepare(picture.crowd, constants, pixel));
    THRONG_TRY(ants_.prepare(picture.crowd.ants, constants, pixel));
    THRONG_TRY(scenery_.prepare(picture.crowd.surroundings));
    THRONG_TRY(drawing_.prepare(picture.crowd.drawing, picture.view_projection, (*image)->size));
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
    THRONG_TRY(commands_->submit((*image)->acquired, (*image)->drawn));
    if (grab) {
        THRONG_TRY(commands_->wait());
        THRONG_TRY(grab->save_as_tiff(picture.save_as));
    }
    return swapchain_->present(**image);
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
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &area);
    // Agents go first, to save shading the ground under them. A glow needs the ground to be there.
    drawing_.record(commands);
    ants_.record(commands);
    storage_.push(commands, constants);
    if (!crowd_.glows()) {
        crowd_.record(commands);
    }
    scenery_.record_opaque(commands);
    solids_.record(commands, picture.solids);
    scenery_.record_clear(commands);
    if (crowd_.glows()) {
        crowd_.record(commands);
    }
    Overlay::record(commands, picture.draw_overlay);
    vkCmdEndRenderPass(commands);
}

}  // namespace throng
