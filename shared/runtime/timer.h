// A timer that cannot outlive its owner.
#pragma once

#include "shared/runtime/runtime.h"

namespace throng {

/// The task may restart or stop its timer, but not destroy it.
class Timer {
public:
    Timer(Runtime& runtime, Task task) : runtime_(runtime), task_(std::move(task)) {}
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;
    ~Timer() { stop(); }

    void start(Duration delay) {
        period_ = 0s;
        arm(runtime_.now() + delay);
    }

    /// Runs the task once the current event is over, unless the timer is running already.
    void start_soon() {
        if (!running()) {
            start(0s);
        }
    }

    /// Keeps a steady beat, and skips the beats that a stall has missed.
    void repeat(Duration period) {
        period_ = period;
        arm(runtime_.now() + period);
    }

    void stop() { runtime_.cancel(std::exchange(id_, TimerId::None)); }
    bool running() const { return id_ != TimerId::None; }

private:
    void arm(TimePoint when) {
        stop();
        due_ = when;
        id_ = runtime_.schedule(when, [this] { fire(); });
    }

    void fire() {
        id_ = TimerId::None;
        if (period_ > 0s) {
            const TimePoint now = runtime_.now();
            arm(due_ + period_ > now ? due_ + period_ : now + period_);
        }
        task_();
    }

    Runtime& runtime_;
    Task task_;
    TimerId id_ = TimerId::None;
    TimePoint due_;
    Duration period_{};
};

}  // namespace throng
