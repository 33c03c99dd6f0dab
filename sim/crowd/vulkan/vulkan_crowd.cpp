#include "sim/crowd/vulkan/vulkan_crowd.h"

#include "colony.comp.h"
#include "count.comp.h"
#include "field.comp.h"
#include "fingerprint.comp.h"
#include "herd.comp.h"
#include "machine.comp.h"
#include "scan.comp.h"
#include "scatter.comp.h"
#include "sim/crowd/models/crowd_model.h"
#include "step.comp.h"

namespace throng {
namespace {

constexpr int kWorkgroupSize = 128;
constexpr int kScanSpan = 32;
constexpr int kAgentsPerFingerprintInvocation = 64;

struct InputBlock {
    FlockParams params;
    ModelParams model;
    StepInput step_input;
};

struct OutputBlock {
    std::array<uint32_t, kMaxStimuli> contacts;
    std::array<uint32_t, 2> fingerprints;
};

int parts_of(int total, int part) {
    return (total + part - 1) / part;
}

}  // namespace

Result<std::unique_ptr<Crowd>> VulkanCrowd::create(const Flock& flock, std::shared_ptr<Gpu> gpu) {
    THRONG_ASSERT(gpu != nullptr);
    std::unique_ptr<VulkanCrowd> crowd(new VulkanCrowd(flock, std::move(gpu)));
    THRONG_TRY(crowd->create_buffers());
    THRONG_TRY(crowd->create_pipelines());
    THRONG_TRY(crowd->record_commands());
    return crowd;
}

VulkanCrowd::VulkanCrowd(const Flock& flock, std::shared_ptr<Gpu> gpu)
    : Crowd(flock), gpu_(std::move(gpu)) {
    const int cells = flock.model() != nullptr ? static_cast<int>(flock.model()->plan().cells_size)
                                               : cell_count(flock.params()) + 1;
    levels_.push_back({0, cells, -1, kScanSpan, 0});
    while (levels_.back().size > kScanSpan) {
        ScanLevel& below = levels_.back();
        below.above = below.first + below.size;
        levels_.push_back({below.above, parts_of(below.size, kScanSpan), -1, kScanSpan, 0});
    }
}

Result<void> VulkanCrowd::create_buffers() {
    const size_t agents = flock().params().agents;
    const PassPlan no_plan{.work_size = 4 * agents};
    const PassPlan& plan = flock().model() != nullptr ? flock().model()->plan() : no_plan;
    const std::array<size_t, kBindings> sizes{
        sizeof(InputBlock),
        sizeof(OutputBlock),
        agents * sizeof(Agent),
        agents * sizeof(Agent),
        plan.work_size * sizeof(int32_t),
        (levels_.back().first + levels_.back().size) * sizeof(int32_t),
        plan.table.size() * sizeof(int32_t)};
    constexpr VkBufferUsageFlags kUsage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                          VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                          VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    for (int binding = 0; binding < kBindings; ++binding) {
        if (sizes[binding] > gpu_->limits().maxStorageBufferRange) {
            return failure("this crowd needs a buffer of {} bytes, but {} allows {}",
                           sizes[binding], gpu_->name(), gpu_->limits().maxStorageBufferRange);
        }
        auto buffer = GpuBuffer::create(gpu_, sizes[binding], kUsage,
                                        binding <= Output ? Memory::Shared : Memory::Device);
        THRONG_TRY(buffer);
        buffers_[binding] = std::move(*buffer);
    }
    buffers_[Input]->mapped<InputBlock>()->params = flock().params();
    buffers_[Input]->mapped<InputBlock>()->model = plan.params;
    THRONG_TRY(GpuCommands::run_once(gpu_, [this](VkCommandBuffer commands) {
        vkCmdFillBuffer(commands, buffers_[Work]->handle(), 0, VK_WHOLE_SIZE, 0);
    }));
    return upload(plan.table.data(), sizes[Table], Table);
}

Result<void> VulkanCrowd::create_pipelines() {
    THRONG_TRY(storage_.set_up(*gpu_, VK_SHADER_STAGE_COMPUTE_BIT, kBindings, sizeof(ScanLevel)));
    for (uint32_t binding = 0; binding < kBindings; ++binding) {
        storage_.attach(binding, *buffers_[binding]);
    }
    using Code = std::span<const uint32_t>;
    std::array<Code, kShaders> code{count_comp, scan_comp, scatter_comp, step_comp,
                                    fingerprint_comp};
    const auto generated =
        flock().model() != nullptr ? flock().model()->shader() : std::vector<uint32_t>();
    THRONG_TRY(generated);
    if (const CrowdModel* model = flock().model()) {
        const std::array<Code, 5> by_family{herd_comp, field_comp, machine_comp, colony_comp,
                                            *generated};
        code[Count] = code[Scatter] = code[Step] = {};
        code[Passes] = by_family[static_cast<size_t>(model->plan().family)];
    }
    for (int shader = 0; shader < kShaders; ++shader) {
        if (code[shader].empty()) {
            continue;
        }
        auto pipeline = gpu_->make_compute_pipeline(code[shader], storage_.pipeline_layout());
        THRONG_TRY(pipeline);
        pipelines_[shader] = std::move(*pipeline);
    }
    return {};
}

Result<void> VulkanCrowd::record_commands() {
    const auto record = [this](std::unique_ptr<GpuCommands>& kept, auto body) -> Result<void> {
        auto created = GpuCommands::create(gpu_);
        THRONG_TRY(created);
        kept = std::move(*created);
        return kept->record([&](VkCommandBuffer commands) {
            storage_.bind(commands, VK_PIPELINE_BIND_POINT_COMPUTE);
            wait_for_all_before(commands);
            vkCmdFillBuffer(commands, buffers_[Output]->handle(), 0, VK_WHOLE_SIZE, 0);
            body(commands);
            wait_for_all_before(commands);
        });
    };
    THRONG_TRY(record(step_commands_, [this](VkCommandBuffer commands) {
        if (flock().model() != nullptr) {
            record_passes(commands);
        } else {
            record_flock_step(commands);
        }
    }));
    return record(fingerprint_commands_, [this](VkCommandBuffer commands) {
        const auto memory = static_cast<int32_t>(flock().memory_size());
        storage_.push(commands, memory);
        dispatch(
            commands, Fingerprints,
            parts_of(std::max(flock().params().agents, memory), kAgentsPerFingerprintInvocation));
    });
}

void VulkanCrowd::record_flock_step(VkCommandBuffer commands) const {
    const int agents = flock().params().agents;
    record_clear(commands);
    dispatch(commands, Count, agents);
    record_sum(commands);
    dispatch(commands, Scatter, agents);
    dispatch(commands, Step, agents);
}

void VulkanCrowd::record_passes(VkCommandBuffer commands) const {
    static_assert(sizeof(Pass) == sizeof(ScanLevel), "both are the same push constants");
    for (const Pass& pass : flock().model()->plan().passes) {
        if (pass.kernel == kClearCells) {
            record_clear(commands);
        } else if (pass.kernel == kSumCells) {
            record_sum(commands);
        } else {
            storage_.push(commands, pass);
            dispatch(commands, Passes, pass.count);
        }
    }
}

void VulkanCrowd::record_clear(VkCommandBuffer commands) const {
    wait_for_all_before(commands);
    vkCmdFillBuffer(commands, buffers_[Cells]->handle(), 0, VK_WHOLE_SIZE, 0);
}

void VulkanCrowd::record_sum(VkCommandBuffer commands) const {
    const auto scan = [&](ScanLevel level, bool going_up) {
        level.going_up = going_up ? 1 : 0;
        storage_.push(commands, level);
        dispatch(commands, Scan, parts_of(level.size, kScanSpan));
    };
    std::for_each(levels_.begin(), levels_.end() - 1, [&](ScanLevel level) { scan(level, true); });
    std::for_each(levels_.rbegin(), levels_.rend(), [&](ScanLevel level) { scan(level, false); });
}

void VulkanCrowd::dispatch(VkCommandBuffer commands, Shader shader, int invocations) const {
    wait_for_all_before(commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipelines_[shader]);
    vkCmdDispatch(commands, std::max(parts_of(invocations, kWorkgroupSize), 1), 1, 1);
}

Result<void> VulkanCrowd::advance(const StepInput& input, Contacts& contacts) {
    buffers_[Input]->mapped<InputBlock>()->step_input = input;
    THRONG_TRY(step_commands_->run());
    contacts = buffers_[Output]->mapped<OutputBlock>()->contacts;
    return {};
}

Result<Crowd::Fingerprint> VulkanCrowd::fingerprint() {
    THRONG_TRY(fingerprint_commands_->run());
    return buffers_[Output]->mapped<OutputBlock>()->fingerprints;
}

Result<void> VulkanCrowd::read(std::vector<Agent>& agents) {
    agents.resize(flock().params().agents);
    return download(agents.data(), agents.size() * sizeof(Agent), Agents);
}

Result<void> VulkanCrowd::read_memory(std::vector<int32_t>& memory) {
    memory.resize(flock().memory_size());
    return download(memory.data(), memory.size() * sizeof(int32_t), Work);
}

Result<void> VulkanCrowd::write_memory(std::span<const int32_t> memory) {
    return upload(memory.data(), memory.size_bytes(), Work);
}

Result<void> VulkanCrowd::write(std::span<const Agent> agents) {
    if (flock().model() == nullptr) {
        return upload(agents.data(), agents.size_bytes(), Agents);
    }
    std::vector<Agent> arranged(agents.size());
    for (const Agent& agent : agents) {
        arranged[flock().model()->slot_of(agent)] = agent;
    }
    return upload(arranged.data(), agents.size_bytes(), Agents);
}

Result<void> VulkanCrowd::upload(const void* data, size_t bytes, Binding binding) {
    const auto staging =
        GpuBuffer::create(gpu_, bytes, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::Shared);
    THRONG_TRY(staging);
    std::copy_n(static_cast<const uint8_t*>(data), bytes, (*staging)->mapped<uint8_t>());
    return copy(**staging, *buffers_[binding], bytes);
}

Result<void> VulkanCrowd::download(void* data, size_t bytes, Binding binding) {
    const auto staging =
        GpuBuffer::create(gpu_, bytes, VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::Shared);
    THRONG_TRY(staging);
    THRONG_TRY(copy(*buffers_[binding], **staging, bytes));
    std::copy_n((*staging)->mapped<uint8_t>(), bytes, static_cast<uint8_t*>(data));
    return {};
}

Result<void> VulkanCrowd::copy(const GpuBuffer& from, const GpuBuffer& to, size_t bytes) {
    if (bytes == 0) {
        return {};
    }
    return GpuCommands::run_once(gpu_, [&](VkCommandBuffer commands) {
        const VkBufferCopy whole{0, 0, bytes};
        wait_for_all_before(commands);
        vkCmdCopyBuffer(commands, from.handle(), to.handle(), 1, &whole);
        wait_for_all_before(commands);
    });
}

}  // namespace throng
