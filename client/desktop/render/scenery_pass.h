// Draws a crowd's surroundings, whose triangles come lit.
#pragma once

#include "client/desktop/render/crowd_feed.h"
#include "client/desktop/render/pipeline.h"

namespace throng {

class SceneryPass {
public:
    Result<void> set_up(const PipelineTarget& target);
    /// The previous frame must be over.
    Result<void> prepare(const Surroundings& surroundings);
    void record_opaque(VkCommandBuffer commands) const;
    /// After everything that should show through.
    void record_clear(VkCommandBuffer commands) const;

private:
    struct Layer {
        Mirror corners;
        uint32_t count = 0;
    };

    static void record(VkCommandBuffer commands, VkPipeline pipeline,
                       std::span<const Layer> layers);

    std::shared_ptr<Gpu> gpu_;
    Owned<VkPipeline> opaque_;
    Owned<VkPipeline> clear_;
    std::array<Layer, 4> layers_;  ///< Two of each.
};

}  // namespace throng
