#include "sim/scene/scene_run.h"

#include <chrono>

#include "shared/log.h"
#include "sim/brain/run/recorder.h"
#include "sim/brain/run/tracer.h"

namespace throng {

Result<SceneRun> SceneRun::start(LoadedScene loaded, const CrowdOptions& backend) {
    auto crowd = make_crowd(loaded.flock, backend);
    THRONG_TRY(crowd);
    return SceneRun(std::move(loaded.scene), std::move(*crowd));
}

SceneRun::SceneRun(Scene scene, std::unique_ptr<Crowd> crowd)
    : scene_(std::move(scene)),
      crowd_(std::move(crowd)),
      tracer_(brain::Tracer::of(crowd_->flock(),
                                [](const std::string& line) { log::info("{}", line); })) {}

SceneRun::SceneRun(SceneRun&& other) noexcept = default;
SceneRun& SceneRun::operator=(SceneRun&& other) noexcept = default;
SceneRun::~SceneRun() = default;

Result<void> SceneRun::step() {
    scene_.stimuli_at(crowd_->steps(), stimuli_);
    if (tracer_) {
        THRONG_TRY(tracer_->trace(*crowd_, stimuli_));
    }
    const auto start = std::chrono::steady_clock::now();
    THRONG_TRY(crowd_->step(stimuli_));
    seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return recorder_ ? recorder_->record(*crowd_) : Result<void>();
}

Result<void> SceneRun::record_into(const std::filesystem::path& folder) {
    auto opened = brain::Recorder::open(crowd_->flock(), folder);
    THRONG_TRY(opened);
    recorder_ = std::move(*opened);
    if (!recorder_) {
        return {};
    }
    log::info("writing the scene's output into {}", folder.string());
    return recorder_->record(*crowd_);
}

Result<void> SceneRun::stop_recording() {
    const auto recorder = std::move(recorder_);
    return recorder ? recorder->finish() : Result<void>();
}

}  // namespace throng
