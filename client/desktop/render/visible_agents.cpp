#include "client/desktop/render/visible_agents.h"

#include "cull.comp.h"
#include "sim/gpu/gpu_commands.h"

namespace throng {
namespace {

/// As in shaders/cull.comp.
constexpr uint32_t kCulledByGroup = 128;
constexpr uint32_t kMostGroups = 65535;

}  // namespace

Result<void> VisibleAgents::set_up(const std::shared_ptr<Gpu>& gpu, uint32_t agents_per_instance,
                                   const std::array<std::vector<uint16_t>, 2>& indices) {
    gpu_ = gpu;
    THRONG_TRY(storage_.set_up(*gpu, VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_COMPUTE_BIT, 3,
                               sizeof(FrameConstants)));
    for (size_t level = 0; level < indices.size(); ++level) {
        THRONG_TRY(make_filled(indices_[level], gpu, std::as_bytes(std::span(indices[level]))));
        empty_levels_[level] = {
            {static_cast<uint32_t>(indices[level].size())}, 0, agents_per_instance};
    }
    auto pipeline = gpu->make_compute_pipeline(cull_comp, layout());
    THRONG_TRY(pipeline);
    cull_ = std::move(*pipeline);
    return {};
}

Result<void> VisibleAgents::prepare(const Numbers& agents, const Numbers& memory,
                                    const FrameConstants& constants) {
    constants_ = constants;
    THRONG_TRY(agents_.show(gpu_, agents));
    THRONG_TRY(memory_.show(gpu_, memory));
    if (empty()) {
        return {};
    }
    const size_t bytes = sizeof empty_levels_ + sizeof(uint32_t) * constants.count;
    if (!lists_ || lists_->size() < bytes) {
        auto made = GpuBuffer::create(gpu_, bytes,
                                      VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                          VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT |
                                          VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                      Memory::Device);
        THRONG_TRY(made);
        lists_ = std::move(*made);
    }
    storage_.attach(0, *agents_.buffer());
    storage_.attach(1, *lists_);
    storage_.attach(2, memory_.buffer() != nullptr ? *memory_.buffer() : *agents_.buffer());
    return {};
}

void VisibleAgents::cull(VkCommandBuffer commands) const {
    if (empty()) {
        return;
    }
    vkCmdUpdateBuffer(commands, lists_->handle(), 0, sizeof empty_levels_, empty_levels_.data());
    wait_for_all_before(commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, cull_);
    storage_.bind(commands, VK_PIPELINE_BIND_POINT_COMPUTE);
    storage_.push(commands, constants_);
    vkCmdDispatch(commands, std::min(constants_.count / kCulledByGroup + 1, kMostGroups), 1, 1);
}

void VisibleAgents::draw(VkCommandBuffer commands, int level, bool as_shadow) const {
    FrameConstants constants = constants_;
    constants.level = level;
    constants.as_shadow = as_shadow ? 1 : 0;
    bind(commands, constants);
    vkCmdDrawIndexedIndirect(commands, lists_->handle(), level * sizeof(Level), 1, sizeof(Level));
}

void VisibleAgents::draw_all(VkCommandBuffer commands) const {
    const Level& far = empty_levels_[0];
    bind(commands, constants_);
    vkCmdDrawIndexed(commands, far.command.indexCount,
                     (constants_.count + far.agents_per_instance - 1) / far.agents_per_instance, 0,
                     0, 0);
}

void VisibleAgents::bind(VkCommandBuffer commands, const FrameConstants& constants) const {
    storage_.bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS);
    storage_.push(commands, constants);
    vkCmdBindIndexBuffer(commands, indices_[constants.level]->handle(), 0, VK_INDEX_TYPE_UINT16);
}

}  // namespace throng
