// What the renderer's pipelines have in common: opaque triangles with a depth test, and one block
// of push constants.
#pragma once

#include <glm/glm.hpp>

#include "sim/gpu/gpu.h"

namespace throng {

/// As shaders/frame.glsl declares it.
struct FrameConstants {
    glm::mat4 view_projection;
    glm::vec2 ground_size;
    float seconds;
    float metres_per_unit;
    float steps_ahead;  ///< Of the crowd's latest state; negative between it and the one before.
    float bird_size;
    int32_t birds;
    int32_t field_columns;
    float glow_per_mass;
};

struct PipelineRecipe {
    std::span<const uint32_t> vertex_shader;
    std::span<const uint32_t> fragment_shader;
    std::vector<VkVertexInputBindingDescription> bindings;
    std::vector<VkVertexInputAttributeDescription> attributes;
    VkCullModeFlags cull = VK_CULL_MODE_NONE;
    /// Brightens what has been drawn, and hides nothing.
    bool glows = false;
};

/// Where a pipeline draws.
struct PipelineTarget {
    std::shared_ptr<Gpu> gpu;
    VkRenderPass pass;
    VkPipelineLayout layout;
};

Result<void> make_pipeline(Owned<VkPipeline>& pipeline, const PipelineTarget& target,
                           const PipelineRecipe& recipe);

}  // namespace throng
