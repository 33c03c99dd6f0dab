#include "client/desktop/viewer/playback.h"

#include "client/desktop/frame_clock.h"
#include "sim/brain/world/brain_scene.h"

namespace throng {

using Clock = FrameClock::Clock;

Playback::Playback(SceneRun run, bool paused) : run_(std::move(run)), paused_(paused) {
    publish(true);
}

Result<void> Playback::play(bool may_wait) {
    std::vector<Job> jobs;
    {
        const std::lock_guard lock(mutex_);
        jobs.swap(jobs_);
    }
    for (const Job& job : jobs) {
        THRONG_TRY(job(run_));
        publish(true);
    }
    const Clock::time_point start = Clock::now();
    if (paused_ ? single_steps_ == 0 : start < next_step_) {
        std::this_thread::sleep_for(may_wait ? 2ms : 0ms);
        return {};
    }
    single_steps_ -= single_steps_ > 0 ? 1 : 0;
    const FlockScene& scene = run_.crowd().flock().scene();
    const int steps = scene.brains && !paused_ ? scene.brains->view.steps_per_frame : 1;
    next_step_ = std::max(next_step_ + Duration(1s) / scene.steps_per_second, start);
    int done = 0;
    // Keys must not wait long for a scene that asks for very many.
    for (; done < steps && (done == 0 || Clock::now() < start + 1s); ++done) {
        THRONG_TRY(run_.step());
    }
    step_seconds_ = FrameClock::seconds_since(start) / static_cast<float>(done);
    publish(paused_);
    return {};
}

void Playback::step_once() {
    paused_ = true;
    ++single_steps_;
}

void Playback::post(Job job) {
    const std::lock_guard lock(mutex_);
    jobs_.push_back(std::move(job));
}

std::string Playback::caption() const {
    const std::lock_guard lock(mutex_);
    return caption_ + (paused_ ? ", paused" : "");
}

void Playback::publish(bool thorough) {
    Crowd& crowd = run_.crowd();
    feed_.publish(crowd, thorough);
    const std::lock_guard lock(mutex_);
    caption_ = fmt::format("{} agents, step {}: {:.1f} ms on {}", crowd.flock().scene().agents,
                           crowd.steps(), 1000 * step_seconds_, name_of(crowd.backend()));
}

}  // namespace throng
