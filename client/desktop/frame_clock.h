// The time of the window's frames.
#pragma once

#include <thread>
#include <utility>

#include "shared/time.h"

namespace throng {

class FrameClock {
public:
    using Clock = std::chrono::steady_clock;

    static float seconds_since(Clock::time_point then) {
        return std::chrono::duration<float>(Clock::now() - then).count();
    }

    /// Gives the length of the last frame, in seconds.
    float begin_frame() {
        // Where presenting does not wait for the screen, this keeps the loop from spinning.
        std::this_thread::sleep_until(last_frame_ + 4ms);
        return seconds_since(std::exchange(last_frame_, Clock::now()));
    }

    float seconds() const { return seconds_since(start_); }

private:
    Clock::time_point start_ = Clock::now();
    Clock::time_point last_frame_ = start_;
};

}  // namespace throng
