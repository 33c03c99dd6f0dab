// Steps a scene's crowd with its stimuli, and keeps the time that the steps alone take.
#pragma once

#include "shared/json.h"
#include "sim/scene/scene_options.h"

namespace throng {

class SceneRunner {
public:
    static Result<SceneRunner> start(const SceneOptions& scene, const BackendChoice& backend);
    static Result<SceneRunner> start(LoadedScene loaded, const CrowdOptions& backend);

    Result<void> step();

    Crowd& crowd() { return *crowd_; }
    /// Leaves the steps so far out of the speed.
    void restart_clock();
    double steps_per_second() const {
        return (crowd_->steps() - untimed_) / std::max(seconds_, 1e-9);
    }
    /// The hash, the speed and the measures of the state.
    Result<Json> summary();

private:
    SceneRunner(Scene scene, std::unique_ptr<Crowd> crowd, std::string device)
        : scene_(std::move(scene)), crowd_(std::move(crowd)), device_(std::move(device)) {}

    Scene scene_;
    std::unique_ptr<Crowd> crowd_;
    std::string device_;
    std::vector<Stimulus> stimuli_;
    double seconds_ = 0;
    uint32_t untimed_ = 0;
};

void print_summary(const Json& summary);

}  // namespace throng
