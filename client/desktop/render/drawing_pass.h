// Draws what brains have drawn, with one instanced call for each mesh.
#pragma once

#include "client/desktop/render/mirror.h"
#include "client/desktop/render/pipeline.h"
#include "sim/brain/draw/drawing.h"
#include "sim/gpu/storage_set.h"

namespace throng {

class DrawingPass {
public:
    Result<void> set_up(PipelineTarget target);
    /// The previous frame must be over.
    Result<void> prepare(const brain::Drawing& drawing, const glm::mat4& view_projection,
                         VkExtent2D screen);
    /// Leaves its own push constants behind.
    void record(VkCommandBuffer commands) const;

private:
    /// As shaders/drawing.glsl declares it.
    struct Constants {
        glm::mat4 view_projection;
        glm::vec4 eye;
        glm::vec2 screen;
        brain::Drawing::Batch batch;
        int32_t per_instance;
    };

    std::shared_ptr<Gpu> gpu_;
    StorageSet storage_;
    Owned<VkPipeline> pipeline_;
    Mirror corners_;
    Mirror instances_;
    std::vector<brain::Drawing::Batch> batches_;
    Constants constants_{};
};

}  // namespace throng
