// Draws the crowd with one instanced call, straight from its array of agents.
#pragma once

#include "client/desktop/render/crowd_feed.h"
#include "client/desktop/render/pipeline.h"
#include "sim/gpu/storage_set.h"

namespace throng {

class CrowdPass {
public:
    /// `agents` is the set through which the vertex shader reads one buffer.
    Result<void> set_up(const PipelineTarget& target, StorageSet& agents);

    /// The previous frame must be over. Fills in the crowd's part of `constants`.
    Result<void> prepare(const CrowdFrame& crowd, FrameConstants& constants);
    bool glows() const { return frame_.field_columns > 0; }
    void record(VkCommandBuffer commands) const;

private:
    PipelineTarget target_{};
    StorageSet* agents_ = nullptr;
    Owned<VkPipeline> birds_;
    Owned<VkPipeline> cloud_;
    std::unique_ptr<GpuBuffer> indices_;
    std::shared_ptr<const GpuBuffer> upload_;
    std::shared_ptr<const GpuBuffer> bound_;
    CrowdFrame frame_;
};

}  // namespace throng
