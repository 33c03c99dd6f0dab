// The state of a scene of brains on the processor, and its steps.
#pragma once

#include "sim/brain/brain_model.h"
#include "sim/brain/run/interpreters.h"
#include "sim/crowd/cpu/thread_pool.h"
#include "sim/crowd/crowd.h"

namespace throng::brain {

class Stepper {
public:
    enum class Mode { Singly, Batches };

    using Contacts = std::array<uint32_t, kMaxStimuli>;
    /// Only agents that run singly are watched.
    using Audience =
        std::function<void(const Code&, const Show&, std::span<const int32_t> registers)>;

    /// `model` must outlive it.
    Stepper(const BrainModel& model, Mode mode, int threads, Audience audience = {});

    /// In order of id.
    std::vector<Agent>& agents() { return agents_; }
    std::span<int32_t> memory() { return std::span(work_).first(model_.plan().memory_size); }
    std::span<Contacts> contacts_by_thread() { return contacts_; }
    /// As of the last step or drawing.
    Tuple centroid_of(int emitter) const;

    /// Takes over the state of a crowd of the same model.
    Result<void> copy(Crowd& crowd);
    /// Places the agents, and runs their Init.
    void begin();
    void step(const StepInput& input);
    /// Runs Draw for an audience, which may end it early by clearing `wanted`. It changes no state.
    void draw(const StepInput& input, const bool& wanted);

private:
    struct Rules;

    Rules rules_for(const StepInput& input, int thread);
    void find_centroids(const StepInput& input, bool all_means);
    void sort_into_bins(const StepInput& input);
    void queue_collisions(const StepInput& input);
    void queue_all();
    void run_queue(Phase phase, const StepInput& input);
    void run_singly(Phase phase, Rules& rules, int id);
    void run_as_batch(Phase phase, Rules& rules, std::span<const int> ids,
                      std::vector<Lanes>& registers);

    const BrainModel& model_;
    Mode mode_;
    Audience audience_;
    std::vector<Agent> agents_;
    std::vector<int32_t> work_;
    Reach reach_;
    ThreadPool pool_;
    std::vector<Contacts> contacts_;
    std::vector<int> by_slot_;
    /// Ids, and the stretches of them that are run together. Each of those has one brain.
    std::vector<int> queue_;
    std::vector<std::span<const int>> batches_;
    std::vector<int> queue_ends_;
    std::vector<int32_t> single_registers_;
    std::vector<std::vector<Lanes>> batch_registers_;  ///< By thread, and then by program.
};

}  // namespace throng::brain
