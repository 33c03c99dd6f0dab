// Steps a crowd in real time, or as fast as it can if that is slower, and feeds it to the window.
#pragma once

#include <atomic>

#include "client/desktop/render/crowd_feed.h"
#include "sim/scene/scene_run.h"

namespace throng {

class Playback {
public:
    using Job = std::function<Result<void>(SceneRun&)>;

    Playback(SceneRun run, bool paused);

    /// On the crowd's thread. It makes a step if one is due, and otherwise may wait a moment.
    Result<void> play(bool may_wait);
    /// For that thread too, or after it has ended.
    SceneRun& run() { return run_; }

    // These are for the window's thread.
    void toggle_pause() { paused_ = !paused_; }
    /// It pauses too.
    void step_once();
    /// Has the crowd's thread do it between two steps, and then show the crowd again.
    void post(Job job);
    CrowdFeed& feed() { return feed_; }
    std::string caption() const;

private:
    void publish(bool thorough);

    SceneRun run_;
    CrowdFeed feed_;
    std::chrono::steady_clock::time_point next_step_;
    float step_seconds_ = 0;
    std::atomic<bool> paused_;
    std::atomic<int> single_steps_ = 0;
    mutable std::mutex mutex_;
    std::string caption_;
    std::vector<Job> jobs_;
};

}  // namespace throng
