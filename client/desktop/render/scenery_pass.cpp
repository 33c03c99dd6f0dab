#include "client/desktop/render/scenery_pass.h"

#include "scenery.frag.h"
#include "scenery.vert.h"

namespace throng {

Result<void> SceneryPass::set_up(const PipelineTarget& target) {
    gpu_ = target.gpu;
    PipelineRecipe recipe{
        .vertex_shader = scenery_vert,
        .fragment_shader = scenery_frag,
        .bindings = {{0, sizeof(SceneryCorner), VK_VERTEX_INPUT_RATE_VERTEX}},
        .attributes = {{0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(SceneryCorner, position)},
                       {1, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(SceneryCorner, colour)}}};
    THRONG_TRY(make_pipeline(opaque_, target, recipe));
    recipe.blend = Blend::Over;
    return make_pipeline(clear_, target, recipe);
}

Result<void> SceneryPass::prepare(const Surroundings& surroundings) {
    Layer* layer = layers_.data();
    for (const auto& scenery :
         {surroundings.sites, surroundings.terrain, surroundings.trails, surroundings.soft}) {
        THRONG_TRY(layer->corners.show(gpu_, Numbers::of(scenery)));
        layer++->count = scenery ? static_cast<uint32_t>(scenery->size()) : 0;
    }
    return {};
}

void SceneryPass::record_opaque(VkCommandBuffer commands) const {
    record(commands, opaque_, std::span(layers_).first(2));
}

void SceneryPass::record_clear(VkCommandBuffer commands) const {
    record(commands, clear_, std::span(layers_).last(2));
}

void SceneryPass::record(VkCommandBuffer commands, VkPipeline pipeline,
                         std::span<const Layer> layers) {
    for (const Layer& layer : layers) {
        if (layer.count > 0) {
            vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
            bind_vertices(commands, 0, *layer.corners.buffer());
            vkCmdDraw(commands, layer.count, 1, 0, 0);
        }
    }
}

}  // namespace throng
