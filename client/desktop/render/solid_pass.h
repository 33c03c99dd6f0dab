// Draws the solids and their shadows.
#pragma once

#include "client/desktop/render/pipeline.h"
#include "client/desktop/render/solids.h"

namespace throng {

class SolidPass {
public:
    /// Of each shape. More are left out.
    static constexpr size_t kMaxSolids = 2048;

    Result<void> set_up(const PipelineTarget& target);
    /// The previous frame must be over.
    void prepare(const Solids& solids);
    /// The push constants must say the same.
    void record(VkCommandBuffer commands, bool as_shadow) const;

private:
    struct Mesh {
        uint32_t first = 0;
        uint32_t count = 0;
        uint32_t instances = 0;
    };

    Owned<VkPipeline> pipeline_;
    Owned<VkPipeline> shadows_;
    std::unique_ptr<GpuBuffer> vertices_;
    std::unique_ptr<GpuBuffer> instances_;
    Mesh box_;
    Mesh cylinder_;
};

}  // namespace throng
