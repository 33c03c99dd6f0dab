// Steps a match's crowd on a worker, along the stimuli that the log has committed. It keeps them
// until told otherwise, so it can start again from an earlier state.
#pragma once

#include <deque>

#include "client/match/codec.h"
#include "shared/runtime/runtime.h"
#include "sim/arena/stimuli.h"
#include "sim/arena/swarm_map.h"
#include "sim/crowd/crowd.h"
#include "sim/crowd/snapshot.h"

namespace throng {

struct CrowdSetup {
    CrowdOptions options;
    /// Runs on the crowd's worker after it has moved. A renderer takes the agents here.
    std::function<void(Crowd&)> on_moved;
};

class CrowdRunner {
public:
    /// Peers compare hashes, and take snapshots, at multiples of this step: once a second.
    static constexpr uint32_t kCheckpointInterval = arena::kCrowdStepsPerSecond;

    using SnapshotTaker = std::function<void(std::shared_ptr<const Bytes>)>;

    CrowdRunner(Runtime& runtime, const Flock& flock, CrowdSetup setup,
                std::function<void(const CrowdHash&)> on_checkpoint);

    /// The steps from the last extension up to `steps` see these stimuli.
    void extend(uint32_t steps, ArenaStimuli stimuli);
    /// Works towards `steps`, as far as the stimuli reach.
    void run_to(uint32_t steps);

    /// Drops the stimuli before `step`. The crowd must be there already, or be restarted there.
    void forget_before(uint32_t step);
    /// Goes on from `snapshot`, which must be a state of the flock. Without one, the agents start
    /// as they do in the scene, at first_step().
    void restart(std::shared_ptr<const CrowdSnapshot> snapshot);
    /// Called to restart the crowd when a failing GPU has taken its state.
    void set_on_lost(Task task) { on_lost_ = std::move(task); }
    /// Makes the next restart use the SIMD back end in place of Vulkan.
    void leave_gpu(const std::string& reason);
    /// Calls back with the compressed state at the next checkpoint.
    void take_snapshot(SnapshotTaker taker) { takers_.push_back(std::move(taker)); }

    /// Runs `job` off the network thread, in line with the steps.
    template <typename Job, typename Done>
    void compute(Job job, Done done) {
        worker_->compute(std::move(job), std::move(done));
    }

    const Flock& flock() const { return flock_; }
    Backend backend() const { return backend_; }
    /// Smoothed, and with the way to the worker and back.
    Duration step_time() const { return step_time_; }
    uint32_t steps() const { return steps_; }
    uint32_t first_step() const { return first_step_; }
    uint32_t known_steps() const { return timeline_.empty() ? first_step_ : timeline_.back().end; }
    /// The birds around a seat's tank in the latest step.
    uint32_t contacts(Seat seat) const;
    void set_mapping(bool mapping) { mapping_ = mapping; }
    /// Renewed twice a second while mapping. Null before that.
    const std::shared_ptr<const SwarmMap>& swarms() const { return swarms_; }

private:
    struct Stretch {
        uint32_t end;
        std::shared_ptr<const ArenaStimuli> stimuli;
    };

    /// What one trip to the worker does, and what it brings back.
    struct Order {
        bool fresh = false;
        CrowdOptions options;
        std::shared_ptr<const CrowdSnapshot> snapshot;
        Stretch stretch;
        bool take_snapshot = false;
        bool map_swarms = false;
    };
    struct Progress {
        Backend backend;
        std::vector<uint32_t> contacts;
        std::optional<uint64_t> hash;
        std::shared_ptr<const Bytes> snapshot;
        std::shared_ptr<const SwarmMap> swarms;
    };

    void dispatch();
    Result<Progress> carry_out(const Order& order);
    void finish(const Order& order, const Result<Progress>& progress);

    Runtime& runtime_;
    Flock flock_;
    CrowdSetup setup_;
    std::function<void(const CrowdHash&)> on_checkpoint_;
    Task on_lost_ = [this] { restart(nullptr); };
    Backend backend_;  ///< Of the latest step.
    std::deque<Stretch> timeline_;
    uint32_t first_step_ = 0;
    uint32_t steps_ = 0;
    uint32_t goal_ = 0;
    bool busy_ = false;
    TimePoint dispatched_;
    Duration step_time_{};
    bool fresh_ = true;  ///< The next order builds the crowd anew, from `snapshot_` if that is set.
    std::shared_ptr<const CrowdSnapshot> snapshot_;
    std::vector<SnapshotTaker> takers_;
    std::map<Seat, uint32_t> contacts_;
    bool mapping_ = false;
    uint32_t mapped_at_ = 0;
    std::shared_ptr<const SwarmMap> swarms_;
    std::unique_ptr<Crowd> crowd_;  ///< Touched by the worker only.
    std::unique_ptr<Worker> worker_;
};

}  // namespace throng
