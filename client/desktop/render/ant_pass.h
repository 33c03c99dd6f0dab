// Draws the ants with one instanced call, straight from their agents and their memory.
#pragma once

#include "client/desktop/render/crowd_feed.h"
#include "client/desktop/render/pipeline.h"
#include "sim/gpu/storage_set.h"

namespace throng {

class AntPass {
public:
    Result<void> set_up(PipelineTarget target);
    /// The previous frame must be over. `pixel` is the metres that one covers.
    Result<void> prepare(const AntFrame& ants, const FrameConstants& constants, float pixel);
    /// Leaves its own push constants behind.
    void record(VkCommandBuffer commands) const;

private:
    struct Level {
        std::unique_ptr<GpuBuffer> corners;
        std::unique_ptr<GpuBuffer> indices;
    };

    std::shared_ptr<Gpu> gpu_;
    StorageSet storage_;
    Owned<VkPipeline> pipeline_;
    std::array<Level, 2> levels_;
    Mirror agents_;
    Mirror memory_;
    FrameConstants constants_{};
    bool detailed_ = false;
};

}  // namespace throng
