#include "client/desktop/render/pipeline.h"

#include <algorithm>
#include <array>

namespace throng {

Result<void> make_pipeline(Owned<VkPipeline>& pipeline, const PipelineTarget& target,
                           const PipelineRecipe& recipe) {
    const auto vertex = target.gpu->load_shader(recipe.vertex_shader);
    THRONG_TRY(vertex);
    const auto fragment = target.gpu->load_shader(recipe.fragment_shader);
    THRONG_TRY(fragment);
    std::array stages{shader_stage(VK_SHADER_STAGE_VERTEX_BIT, *vertex),
                      shader_stage(VK_SHADER_STAGE_FRAGMENT_BIT, *fragment)};
    const VkBool32 fine = recipe.fine ? VK_TRUE : VK_FALSE;
    const VkSpecializationMapEntry first_constant{0, 0, sizeof fine};
    const VkSpecializationInfo constants{1, &first_constant, sizeof fine, &fine};
    stages[1].pSpecializationInfo = recipe.fine ? &constants : nullptr;
    const VkPipelineVertexInputStateCreateInfo input{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = static_cast<uint32_t>(recipe.bindings.size()),
        .pVertexBindingDescriptions = recipe.bindings.data(),
        .vertexAttributeDescriptionCount = static_cast<uint32_t>(recipe.attributes.size()),
        .pVertexAttributeDescriptions = recipe.attributes.data()};
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo raster{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = recipe.cull,
        .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineDepthStencilStateCreateInfo depth{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = VK_TRUE,
        .depthWriteEnable = recipe.blend == Blend::Opaque ? VK_TRUE : VK_FALSE,
        .depthCompareOp = VK_COMPARE_OP_LESS};
    const bool over = recipe.blend == Blend::Over;
    const VkPipelineColorBlendAttachmentState screen{
        .blendEnable = recipe.blend == Blend::Opaque ? VK_FALSE : VK_TRUE,
        .srcColorBlendFactor = over ? VK_BLEND_FACTOR_SRC_ALPHA : VK_BLEND_FACTOR_ONE,
        .dstColorBlendFactor =
            over ? VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA : VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR,
        .colorBlendOp = recipe.blend == Blend::Darken ? VK_BLEND_OP_MIN : VK_BLEND_OP_ADD,
        .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
        .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                          VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
    const VkPipelineColorBlendStateCreateInfo blend{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &screen};
    const std::array changing{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = changing.size(),
        .pDynamicStates = changing.data()};
    const VkGraphicsPipelineCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = stages.size(),
        .pStages = stages.data(),
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &raster,
        .pMultisampleState = &samples,
        .pDepthStencilState = &depth,
        .pColorBlendState = &blend,
        .pDynamicState = &dynamic,
        .layout = target.layout,
        .renderPass = target.pass};
    VkPipeline handle = VK_NULL_HANDLE;
    THRONG_TRY(check(vkCreateGraphicsPipelines(target.gpu->device(), VK_NULL_HANDLE, 1, &info,
                                               nullptr, &handle)));
    pipeline = {target.gpu->device(), handle, vkDestroyPipeline};
    return {};
}

Result<void> make_plain_and_fine(PipelinePair& pipelines, const PipelineTarget& target,
                                 PipelineRecipe recipe) {
    THRONG_TRY(make_pipeline(pipelines[0], target, recipe));
    recipe.fine = true;
    return make_pipeline(pipelines[1], target, recipe);
}

Result<void> make_filled(std::unique_ptr<GpuBuffer>& buffer, const std::shared_ptr<Gpu>& gpu,
                         std::span<const std::byte> bytes) {
    auto made = GpuBuffer::create(
        gpu, bytes.size(), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
        Memory::Shared);
    THRONG_TRY(made);
    buffer = std::move(*made);
    std::copy(bytes.begin(), bytes.end(), buffer->mapped<std::byte>());
    return {};
}

void bind_vertices(VkCommandBuffer commands, uint32_t binding, const GpuBuffer& buffer) {
    VkBuffer handle = buffer.handle();
    const VkDeviceSize offset = 0;
    vkCmdBindVertexBuffers(commands, binding, 1, &handle, &offset);
}

}  // namespace throng
