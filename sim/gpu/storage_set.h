// A descriptor set of storage buffers, with the pipeline layout that adds push constants to it.
#pragma once

#include "sim/gpu/gpu_buffer.h"

namespace throng {

class StorageSet {
public:
    /// `gpu` must outlive the set.
    Result<void> set_up(const Gpu& gpu, VkShaderStageFlags stage, uint32_t buffers,
                        uint32_t push_constant_bytes);

    /// Not while commands that use the set are under way.
    void attach(uint32_t binding, const GpuBuffer& buffer);

    void bind(VkCommandBuffer commands, VkPipelineBindPoint point) const {
        vkCmdBindDescriptorSets(commands, point, pipeline_layout_, 0, 1, &set_, 0, nullptr);
    }

    template <typename Constants>
    void push(VkCommandBuffer commands, const Constants& constants) const {
        vkCmdPushConstants(commands, pipeline_layout_, stage_, 0, sizeof constants, &constants);
    }

    VkPipelineLayout pipeline_layout() const { return pipeline_layout_; }

private:
    VkDevice device_ = VK_NULL_HANDLE;
    VkShaderStageFlags stage_ = 0;
    Owned<VkDescriptorSetLayout> set_layout_;
    Owned<VkPipelineLayout> pipeline_layout_;
    Owned<VkDescriptorPool> pool_;
    VkDescriptorSet set_ = VK_NULL_HANDLE;
};

}  // namespace throng
