// Draws birds or a density field with one instanced call, straight from the array of agents.
#pragma once

#include "client/desktop/render/crowd_feed.h"
#include "client/desktop/render/pipeline.h"
#include "sim/gpu/storage_set.h"

namespace throng {

class CrowdPass {
public:
    /// `agents` is the set through which the vertex shader reads one buffer.
    Result<void> set_up(const PipelineTarget& target, StorageSet& agents);

    /// The previous frame must be over. Fills in the crowd's part of `constants`. `pixel` is the
    /// metres that one covers.
    Result<void> prepare(const CrowdFrame& crowd, FrameConstants& constants, float pixel);
    bool glows() const { return glows_; }
    void record(VkCommandBuffer commands) const;

private:
    PipelineTarget target_{};
    StorageSet* agents_ = nullptr;
    Owned<VkPipeline> birds_;
    Owned<VkPipeline> cloud_;
    std::unique_ptr<GpuBuffer> indices_;
    Mirror mirror_;
    int count_ = 0;
    bool glows_ = false;
};

}  // namespace throng
