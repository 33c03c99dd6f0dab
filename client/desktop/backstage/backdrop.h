// A flock with nobody in its arena, behind the title.
#pragma once

#include "client/match/crowd_runner.h"
#include "shared/runtime/timer.h"

namespace throng {

class Backdrop {
public:
    Backdrop(Runtime& runtime, CrowdSetup setup)
        : runner_(runtime, *Flock::compile(arena::flock(kBirds, 1)), std::move(setup),
                  [](const CrowdHash&) {}),
          timer_(runtime, [this] { runner_.run_to(runner_.steps() + 1); }) {
        runner_.extend(UINT32_MAX, {});
        timer_.repeat(Duration(1s) / arena::kCrowdStepsPerSecond);
    }

private:
    static constexpr int kBirds = 6000;

    CrowdRunner runner_;
    Timer timer_;
};

}  // namespace throng
