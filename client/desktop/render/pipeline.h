// What the renderer's pipelines have in common: a depth test, and one block of push constants.
#pragma once

#include <array>

#include <glm/glm.hpp>

#include "sim/gpu/gpu_buffer.h"

namespace throng {

enum class Quality { Low, Medium, High };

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
    float haze_per_metre;
    float near_depth;  ///< Agents that are nearer have more detail.
    int32_t level;
    int32_t as_shadow;
};

enum class Blend {
    Opaque,
    Glow,    ///< Brightens what has been drawn. None but Opaque hides what comes later.
    Over,    ///< Covers it in proportion to alpha.
    Darken,  ///< Leaves the darker of the two.
};

struct PipelineRecipe {
    std::span<const uint32_t> vertex_shader;
    std::span<const uint32_t> fragment_shader;
    std::vector<VkVertexInputBindingDescription> bindings;
    std::vector<VkVertexInputAttributeDescription> attributes;
    VkCullModeFlags cull = VK_CULL_MODE_NONE;
    Blend blend = Blend::Opaque;
    bool fine = false;  ///< The fragment shader's constant 0.
};

/// Where a pipeline draws.
struct PipelineTarget {
    std::shared_ptr<Gpu> gpu;
    VkRenderPass pass;
    VkPipelineLayout layout;
};

Result<void> make_pipeline(Owned<VkPipeline>& pipeline, const PipelineTarget& target,
                           const PipelineRecipe& recipe);

/// For Low, and for the others.
using PipelinePair = std::array<Owned<VkPipeline>, 2>;
Result<void> make_plain_and_fine(PipelinePair& pipelines, const PipelineTarget& target,
                                 PipelineRecipe recipe);

/// A buffer of vertices or of indices that holds `bytes`.
Result<void> make_filled(std::unique_ptr<GpuBuffer>& buffer, const std::shared_ptr<Gpu>& gpu,
                         std::span<const std::byte> bytes);

void bind_vertices(VkCommandBuffer commands, uint32_t binding, const GpuBuffer& buffer);

}  // namespace throng
