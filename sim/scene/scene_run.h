// A scene's crowd with its stimuli, and for brains with their debugging and their output files.
#pragma once

#include "sim/scene/scene_options.h"

namespace throng {

namespace brain {
class Recorder;
class Tracer;
}  // namespace brain

class SceneRun {
public:
    static Result<SceneRun> start(LoadedScene loaded, const CrowdOptions& backend);
    SceneRun(SceneRun&& other) noexcept;
    SceneRun& operator=(SceneRun&& other) noexcept;
    ~SceneRun();

    Result<void> step();
    /// Of the crowd's own steps alone.
    double seconds() const { return seconds_; }

    /// Writes the files that the scene names, if any, from the present step on.
    Result<void> record_into(const std::filesystem::path& folder);
    Result<void> stop_recording();

    const Scene& scene() const { return scene_; }
    Crowd& crowd() const { return *crowd_; }

private:
    SceneRun(Scene scene, std::unique_ptr<Crowd> crowd);

    Scene scene_;
    std::unique_ptr<Crowd> crowd_;
    std::unique_ptr<brain::Tracer> tracer_;
    std::unique_ptr<brain::Recorder> recorder_;
    std::vector<Stimulus> stimuli_;
    double seconds_ = 0;
};

}  // namespace throng
