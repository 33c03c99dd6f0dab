#include "client/desktop/render/drawing_pass.h"

#include "drawing.frag.h"
#include "drawing.vert.h"

namespace throng {
namespace {

constexpr int kCornersPerInstance = 3072;

}  // namespace

Result<void> DrawingPass::set_up(PipelineTarget target) {
    gpu_ = target.gpu;
    THRONG_TRY(storage_.set_up(*gpu_, VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT, 2,
                               sizeof(Constants)));
    target.layout = storage_.pipeline_layout();
    return make_pipeline(pipeline_, target, {drawing_vert, drawing_frag});
}

Result<void> DrawingPass::prepare(const brain::Drawing& drawing, const glm::mat4& view_projection,
                                  VkExtent2D screen) {
    THRONG_TRY(corners_.show(gpu_, Numbers::of(drawing.corners)));
    THRONG_TRY(instances_.show(gpu_, Numbers::of(drawing.instances)));
    batches_ = drawing.batches;
    if (!batches_.empty()) {
        storage_.attach(0, *corners_.buffer());
        storage_.attach(1, *instances_.buffer());
    }
    // The eye is the one point that a perspective takes to x = y = w = 0.
    const glm::vec4 eye = glm::inverse(glm::dmat4(view_projection)) * glm::dvec4(0, 0, 1, 0);
    constants_ = {view_projection, eye / eye.w, {screen.width, screen.height}};
    return {};
}

void DrawingPass::record(VkCommandBuffer commands) const {
    if (batches_.empty()) {
        return;
    }
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    storage_.bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS);
    Constants constants = constants_;
    for (const brain::Drawing::Batch& batch : batches_) {
        constants.batch = batch;
        constants.per_instance =
            std::clamp(kCornersPerInstance / batch.corners, 1, batch.instances);
        storage_.push(commands, constants);
        vkCmdDraw(commands, batch.corners * constants.per_instance,
                  (batch.instances + constants.per_instance - 1) / constants.per_instance, 0, 0);
    }
}

}  // namespace throng
