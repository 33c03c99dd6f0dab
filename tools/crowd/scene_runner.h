// A scene's run, with its speed and the measures of its state.
#pragma once

#include "shared/json.h"
#include "sim/scene/scene_run.h"

namespace throng {

class SceneRunner {
public:
    static Result<SceneRunner> start(const SceneOptions& scene, const BackendChoice& backend);
    static Result<SceneRunner> start(LoadedScene loaded, const CrowdOptions& backend);

    Result<void> step() { return run_.step(); }

    SceneRun& run() { return run_; }
    Crowd& crowd() { return run_.crowd(); }
    /// Leaves the steps so far out of the speed.
    void restart_clock();
    double steps_per_second() const {
        return (run_.crowd().steps() - untimed_steps_) /
               std::max(run_.seconds() - untimed_seconds_, 1e-9);
    }
    /// The hash, the speed and the measures of the state.
    Result<Json> summary();

private:
    SceneRunner(SceneRun run, std::string device)
        : run_(std::move(run)), device_(std::move(device)) {}

    SceneRun run_;
    std::string device_;
    double untimed_seconds_ = 0;
    uint32_t untimed_steps_ = 0;
};

void print_summary(const Json& summary);

}  // namespace throng
