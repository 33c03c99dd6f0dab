// Finds out on the device which agents of a crowd are in view and which of those are near, and
// draws just those, straight from the crowd's own buffer.
#pragma once

#include "client/desktop/render/mirror.h"
#include "client/desktop/render/pipeline.h"
#include "sim/gpu/storage_set.h"

namespace throng {

class VisibleAgents {
public:
    /// The triangles of one instance, far and near. An instance has many agents, since one each
    /// would be mostly overhead.
    Result<void> set_up(const std::shared_ptr<Gpu>& gpu, uint32_t agents_per_instance,
                        const std::array<std::vector<uint16_t>, 2>& indices);

    /// The previous frame must be over. `constants` has the count.
    Result<void> prepare(const Numbers& agents, const Numbers& memory,
                         const FrameConstants& constants);
    /// Outside the render pass, and with a barrier after it.
    void cull(VkCommandBuffer commands) const;

    /// These two leave their own push constants behind. The second draws `count` in any view.
    void draw(VkCommandBuffer commands, int level, bool as_shadow) const;
    void draw_all(VkCommandBuffer commands) const;

    bool empty() const { return constants_.count == 0; }
    VkPipelineLayout layout() const { return storage_.pipeline_layout(); }

private:
    /// As shaders/visible.glsl declares it.
    struct Level {
        VkDrawIndexedIndirectCommand command;
        uint32_t agents;
        uint32_t agents_per_instance;
        uint32_t unused;
    };

    void bind(VkCommandBuffer commands, const FrameConstants& constants) const;

    std::shared_ptr<Gpu> gpu_;
    StorageSet storage_;
    Owned<VkPipeline> cull_;
    std::array<Level, 2> empty_levels_{};
    std::array<std::unique_ptr<GpuBuffer>, 2> indices_;
    std::unique_ptr<GpuBuffer> lists_;
    Mirror agents_;
    Mirror memory_;
    FrameConstants constants_{};
};

/// What the passes of a crowd need to know of the view.
struct Lens {
    float pixel = 0;            ///< The metres that one covers, where the camera looks.
    float pixel_per_depth = 0;  ///< Likewise, for each metre of distance.
    Quality quality = Quality::Medium;

    /// From how near something of that size has that many pixels, as far as the quality cares.
    float depth_for(float size, float pixels) const {
        constexpr std::array kReach{0.4F, 1.0F, 1.6F};
        return size / (pixels * pixel_per_depth) * kReach[static_cast<size_t>(quality)];
    }
};

}  // namespace throng
