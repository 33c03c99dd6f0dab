// A running flock. Its state is a pure function of the scene and the stimuli, and the same on every
// back end, for any number of threads.
#pragma once

#include <array>
#include <memory>

#include "sim/crowd/backend_scheduler.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

class Gpu;
class GpuBuffer;

enum class Backend { Scalar, Simd, Vulkan };

const char* name_of(Backend backend);

/// One thread at a time. Only the Vulkan back end can fail, by losing its device.
class Crowd {
public:
    virtual ~Crowd() = default;

    Result<void> step(std::span<const Stimulus> stimuli = {});

    /// For the steps from now on. See StepInput::switches.
    void set_switches(int switches) { input_.switches = switches; }
    int switches() const { return input_.switches; }

    /// For each stimulus of the last step, the agents that began it inside its contact radius.
    std::span<const uint32_t> contacts() const {
        return std::span(contacts_).first(input_.stimulus_count);
    }

    /// Covers every agent, the memory and the step count. It finds accidents; it does not resist
    /// forgery.
    Result<uint64_t> hash();

    /// Fills `agents` in no particular order.
    virtual Result<void> read(std::vector<Agent>& agents) = 0;
    /// See Flock::memory_size().
    virtual Result<void> read_memory(std::vector<int32_t>& memory);
    Result<void> restore(uint32_t steps, std::span<const Agent> agents,
                         std::span<const int32_t> memory = {});

    virtual Backend backend() const = 0;
    /// The array of Agent, for a renderer to read, while it is on a GPU. Work that is submitted to
    /// the same Gpu sees it between two steps, never in the middle of one.
    virtual std::shared_ptr<const GpuBuffer> agent_buffer() const { return nullptr; }
    /// Likewise. It begins with the memory.
    virtual std::shared_ptr<const GpuBuffer> memory_buffer() const { return nullptr; }
    /// The crowd of FlockScene::companion, to read from. This one steps it, and has all contacts.
    virtual Crowd* companion() { return nullptr; }
    const Flock& flock() const { return flock_; }
    uint32_t steps() const { return steps_; }

protected:
    using Contacts = std::array<uint32_t, kMaxStimuli>;
    using Fingerprint = std::array<uint32_t, 2>;

    explicit Crowd(const Flock& flock) : flock_(flock) {}

    /// Moves what each thread has counted into `contacts`.
    static void collect(std::span<Contacts> by_thread, Contacts& contacts);

    /// In both, `contacts` starts at zero.
    virtual Result<void> move_on(std::span<const Stimulus> stimuli, Contacts& contacts);
    virtual Result<void> advance(const StepInput& input, Contacts& contacts) = 0;
    virtual Result<void> write(std::span<const Agent> agents) = 0;
    virtual Result<void> write_memory(std::span<const int32_t> /*memory*/) { return {}; }
    virtual Result<Fingerprint> fingerprint() = 0;

private:
    friend class AdaptiveCrowd;
    friend class PairedCrowd;

    Flock flock_;
    uint32_t steps_ = 0;
    StepInput input_{};
    Contacts contacts_{};
};

struct CrowdOptions {
    Backend backend = Backend::Simd;
    int threads = 1;           ///< For the SIMD back end.
    std::shared_ptr<Gpu> gpu;  ///< For the Vulkan back end.
    /// With the Vulkan back end: runs on SIMD for as long as that is faster.
    std::optional<AdaptivePolicy> adaptive;
};

Result<std::unique_ptr<Crowd>> make_crowd(const Flock& flock, const CrowdOptions& options);

/// What Crowd::hash() gives for this state.
uint64_t hash_of_state(const Flock& flock, uint32_t steps, std::span<const Agent> agents,
                       std::span<const int32_t> memory = {});

}  // namespace throng
