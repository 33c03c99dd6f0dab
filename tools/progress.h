// A line on standard error now and then, for runs that take more than a moment.
#pragma once

#include <fmt/core.h>

#include <chrono>

#include "shared/log.h"

namespace throng {

/// Their own messages would drown a command's, unless those are what the user asked for.
inline void quieten_simulated_programs() {
    if (!log::enabled(log::Level::Debug)) {
        log::set_level(log::Level::Error);
    }
}

class Progress {
public:
    /// `text` is called only when a line is due.
    template <typename Text>
    void show(Text text) {
        if (Clock::now() - shown_ >= std::chrono::seconds(2)) {
            shown_ = Clock::now();
            fmt::print(stderr, "{}\n", text());
        }
    }

    double seconds() const {
        return std::chrono::duration<double>(Clock::now() - started_).count();
    }

private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point started_ = Clock::now();
    Clock::time_point shown_ = started_;
};

}  // namespace throng
