// Draws birds with their shadows, or a density field.
#pragma once

#include "client/desktop/render/crowd_feed.h"
#include "client/desktop/render/visible_agents.h"

namespace throng {

class CrowdPass {
public:
    Result<void> set_up(PipelineTarget target);
    /// The previous frame must be over. With `constants.as_shadow`, birds have shadows.
    Result<void> prepare(const CrowdFrame& crowd, FrameConstants constants, const Lens& lens);
    void cull(VkCommandBuffer commands) const;

    // Both leave their own push constants behind.
    void record(VkCommandBuffer commands) const;
    /// What needs the ground to be there: shadows, or the field's glow.
    void record_on_ground(VkCommandBuffer commands) const;

private:
    VisibleAgents agents_;
    Owned<VkPipeline> birds_;
    Owned<VkPipeline> shadows_;
    Owned<VkPipeline> field_;
    bool is_field_ = false;
    bool has_shadows_ = false;
};

}  // namespace throng
