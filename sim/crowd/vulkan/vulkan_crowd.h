// The GPU back end. The state and the sort stay on the device; a step sends the stimuli and gets
// back the contact counts.
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/gpu/gpu_commands.h"
#include "sim/gpu/storage_set.h"

namespace throng {

class VulkanCrowd final : public Crowd {
public:
    static Result<std::unique_ptr<Crowd>> create(const Flock& flock, std::shared_ptr<Gpu> gpu);

    Backend backend() const override { return Backend::Vulkan; }
    Result<void> read(std::vector<Agent>& agents) override;
    std::shared_ptr<const GpuBuffer> agent_buffer() const override { return buffers_[Agents]; }
    Result<void> read_memory(std::vector<int32_t>& memory) override;
    std::shared_ptr<const GpuBuffer> memory_buffer() const override { return buffers_[Work]; }

private:
    /// As bound in shaders/common.glsl.
    enum Binding { Input, Output, Agents, Sorted, Work, Cells, Table, kBindings };
    enum Shader { Count, Scan, Scatter, Step, Fingerprints, Passes, kShaders };

    /// The push constants of shaders/scan.comp.
    struct ScanLevel {
        int32_t first;
        int32_t size;
        int32_t above;
        int32_t span;
        int32_t going_up;
    };

    VulkanCrowd(const Flock& flock, std::shared_ptr<Gpu> gpu);

    Result<void> advance(const StepInput& input, Contacts& contacts) override;
    Result<void> write(std::span<const Agent> agents) override;
    Result<void> write_memory(std::span<const int32_t> memory) override;
    Result<Fingerprint> fingerprint() override;

    Result<void> create_buffers();
    Result<void> create_pipelines();
    Result<void> record_commands();
    Result<void> upload(const void* data, size_t bytes, Binding binding);
    Result<void> download(void* data, size_t bytes, Binding binding);
    void record_flock_step(VkCommandBuffer commands) const;
    void record_passes(VkCommandBuffer commands) const;
    void record_clear(VkCommandBuffer commands) const;
    void record_sum(VkCommandBuffer commands) const;
    void dispatch(VkCommandBuffer commands, Shader shader, int invocations) const;
    Result<void> copy(const GpuBuffer& from, const GpuBuffer& to, size_t bytes);

    std::shared_ptr<Gpu> gpu_;
    std::vector<ScanLevel> levels_;
    std::array<std::shared_ptr<GpuBuffer>, kBindings> buffers_;
    StorageSet storage_;
    std::array<Owned<VkPipeline>, kShaders> pipelines_;
    std::unique_ptr<GpuCommands> step_commands_;
    std::unique_ptr<GpuCommands> fingerprint_commands_;
};

}  // namespace throng
