// Compiles a scene of brains into code, tables and passes.
#pragma once

#include <mutex>

#include "sim/brain/world/brain_scene.h"
#include "sim/crowd/models/crowd_model.h"

namespace throng::brain {

/// The sight of a flock of brains, which makes a unit of an Agent's position 1/1,024 of the
/// scene's.
constexpr int kSight = 8;
constexpr int64_t kMaxSceneCodeSize = 32768;

/// Makes `flock` one of that world, whose corner becomes its origin.
void fill_in(World world, FlockScene& flock);

class BrainModel final : public CrowdModel {
public:
    static ModelResult make(const Flock& flock);

    const World& world() const { return *world_; }
    const FlockParams& flock_params() const { return flock_params_; }
    const BrainParams& params() const { return params_; }
    const std::vector<Code>& programs() const { return programs_; }
    const Code& program_of(int emitter) const {
        return programs_[params_.emitters[emitter].program];
    }
    /// Whether any brain has a LoopBin, and whether that of an emitter reads the centroid.
    bool visits() const { return params_.seen_width > 0; }
    bool needs_mean(int emitter) const { return needs_mean_[params_.emitters[emitter].program]; }
    /// The components of one of an agent's variables.
    std::vector<int32_t> value_of(std::span<const int32_t> memory, const Agent& agent,
                                  size_t variable) const;

    void start(std::vector<Agent>& agents) const override;
    bool is_state(std::span<const Agent> agents) const override;
    std::vector<int32_t> first_memory() const override;
    Result<std::vector<uint32_t>> shader() const override;

private:
    explicit BrainModel(const Flock& flock);

    Result<void> compile_brains(int steps_per_second);
    void add_emitter(const Emitter& emitter, int program, int steps_per_second);
    Result<void> lay_out_work();
    void lay_out_passes();
    /// Init may take long, so it waits until a crowd is made.
    void run_init() const;

    std::shared_ptr<const World> world_;
    FlockParams flock_params_;
    BrainParams params_{};
    std::vector<Code> programs_;
    std::vector<bool> needs_mean_;
    int orders_ = 0;  ///< In `work`: two lists of ids, for the sort.
    mutable std::once_flag initialised_;
    mutable std::vector<Agent> first_agents_;
    mutable std::vector<int32_t> first_memory_;
};

/// Null for any other crowd.
inline const BrainModel* brains_of(const Flock& flock) {
    return dynamic_cast<const BrainModel*>(flock.model());
}

}  // namespace throng::brain
