#include "sim/gpu/storage_set.h"

namespace throng {
namespace {

constexpr VkDescriptorType kType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;

}  // namespace

Result<void> StorageSet::set_up(const Gpu& gpu, VkShaderStageFlags stage, uint32_t buffers,
                                uint32_t push_constant_bytes) {
    device_ = gpu.device();
    stage_ = stage;
    std::vector<VkDescriptorSetLayoutBinding> bindings(buffers);
    for (uint32_t binding = 0; binding < buffers; ++binding) {
        bindings[binding] = {binding, kType, 1, stage, nullptr};
    }
    THRONG_TRY(gpu.create(set_layout_, vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                           .bindingCount = buffers,
                           .pBindings = bindings.data()}));
    const VkPushConstantRange constants{stage, 0, push_constant_bytes};
    THRONG_TRY(gpu.create(pipeline_layout_, vkCreatePipelineLayout, vkDestroyPipelineLayout,
                          {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                           .setLayoutCount = 1,
                           .pSetLayouts = set_layout_.address(),
                           .pushConstantRangeCount = 1,
                           .pPushConstantRanges = &constants}));
    const VkDescriptorPoolSize pool_size{kType, buffers};
    THRONG_TRY(gpu.create(pool_, vkCreateDescriptorPool, vkDestroyDescriptorPool,
                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                           .maxSets = 1,
                           .poolSizeCount = 1,
                           .pPoolSizes = &pool_size}));
    const VkDescriptorSetAllocateInfo allocation{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = pool_,
        .descriptorSetCount = 1,
        .pSetLayouts = set_layout_.address()};
    return check(vkAllocateDescriptorSets(device_, &allocation, &set_));
}

void StorageSet::attach(uint32_t binding, const GpuBuffer& buffer) {
    const VkDescriptorBufferInfo whole{buffer.handle(), 0, VK_WHOLE_SIZE};
    const VkWriteDescriptorSet update{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                      .dstSet = set_,
                                      .dstBinding = binding,
                                      .descriptorCount = 1,
                                      .descriptorType = kType,
                                      .pBufferInfo = &whole};
    vkUpdateDescriptorSets(device_, 1, &update, 0, nullptr);
}

}  // namespace throng
