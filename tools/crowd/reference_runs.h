// A short run of each crowd model, with the hash that it must give on every machine.
#pragma once

#include "shared/bytes.h"
#include "shared/ids.h"
#include "sim/crowd/crowd.h"

namespace throng {

struct ReferenceRun {
    static constexpr int kAgents = 1500;
    static constexpr int kSteps = 60;

    const char* scene;
    NeighbourSearch neighbours;
    /// From the scalar back end. A change to one needs a new protocol version.
    const char* hash;
};

std::span<const ReferenceRun> reference_runs();

struct TimedRun {
    uint64_t hash = 0;
    double seconds_per_step = 0;  ///< Without the first step, in which drivers compile shaders.
};

/// `steps` is at least 2.
Result<TimedRun> run_scene(const ReferenceRun& run, const CrowdOptions& backend, int agents,
                           int steps);

}  // namespace throng
