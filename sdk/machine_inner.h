// What lies behind a public Machine.
#pragma once

#include "shared/runtime/runtime.h"
#include "throng/machine.h"

namespace throng {

struct Machine::Inner {
    std::unique_ptr<Runtime> runtime;
    Task poll;
    std::function<void(Duration)> run_for;
    bool is_simulated = false;
    TimePoint made = runtime->now();
};

}  // namespace throng
