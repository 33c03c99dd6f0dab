// Draws the ground and the solids.
#pragma once

#include "client/desktop/render/pipeline.h"
#include "client/desktop/render/solids.h"
#include "sim/gpu/gpu_buffer.h"

namespace throng {

class SolidPass {
public:
    /// Of each shape. More are left out.
    static constexpr size_t kMaxSolids = 1024;

    Result<void> set_up(const PipelineTarget& target);
    /// The previous frame must be over.
    void record(VkCommandBuffer commands, const Solids& solids);

private:
    struct Mesh {
        uint32_t first = 0;
        uint32_t count = 0;
    };

    Owned<VkPipeline> ground_;
    Owned<VkPipeline> pipeline_;
    std::unique_ptr<GpuBuffer> vertices_;
    std::unique_ptr<GpuBuffer> instances_;
    Mesh box_;
    Mesh cylinder_;
};

}  // namespace throng
