// Draws the ants, from their agents and their memory.
#pragma once

#include "client/desktop/render/crowd_feed.h"
#include "client/desktop/render/visible_agents.h"

namespace throng {

class AntPass {
public:
    Result<void> set_up(PipelineTarget target);
    /// The previous frame must be over.
    Result<void> prepare(const AntFrame& ants, FrameConstants constants, const Lens& lens);
    void cull(VkCommandBuffer commands) const { agents_.cull(commands); }
    /// Leaves its own push constants behind.
    void record(VkCommandBuffer commands) const;

private:
    VisibleAgents agents_;
    Owned<VkPipeline> pipeline_;
    std::array<std::unique_ptr<GpuBuffer>, 2> corners_;  ///< Far and near.
};

}  // namespace throng
