// What the renderer's pipelines have in common: a depth test, and one block of push constants.
#pragma once

#include <glm/glm.hpp>

#include "sim/gpu/gpu_buffer.h"

namespace throng {

/// As shaders/frame.glsl declares it.
struct FrameConstants {
    glm::mat4 view_projection;
    glm::vec2 ground_size;
    float seconds;
    float metres_per_unit;
    float steps_ahead;  ///< Of the crowd's latest state; negative between it and the one before.
    float body_size;
    int32_t count;
    int32_t field_columns;
    float glow_per_mass;
};

enum class Blend {
    Opaque,
    Glow,  ///< Brightens what has been drawn. Neither this nor the next hides what comes later.
    Over,  ///< Covers it in proportion to alpha.
};

struct PipelineRecipe {
    std::span<const uint32_t> vertex_shader;
    std::span<const uint32_t> fragment_shader;
    std::vector<VkVertexInputBindingDescription> bindings;
    std::vector<VkVertexInputAttributeDescription> attributes;
    VkCullModeFlags cull = VK_CULL_MODE_NONE;
    Blend blend = Blend::Opaque;
};

/// Where a pipeline draws.
struct PipelineTarget {
    std::shared_ptr<Gpu> gpu;
    VkRenderPass pass;
    VkPipelineLayout layout;
};

Result<void> make_pipeline(Owned<VkPipeline>& pipeline, const PipelineTarget& target,
                           const PipelineRecipe& recipe);

/// A buffer of vertices or of indices that holds `bytes`.
Result<void> make_filled(std::unique_ptr<GpuBuffer>& buffer, const std::shared_ptr<Gpu>& gpu,
                         std::span<const std::byte> bytes);

void bind_vertices(VkCommandBuffer commands, uint32_t binding, const GpuBuffer& buffer);

}  // namespace throng
