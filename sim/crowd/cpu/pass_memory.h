// The arrays of a model that runs as passes on the processor, and the two ways to run a kernel.
#pragma once

#include <array>

#include "sim/crowd/models/crowd_model.h"

namespace throng {

struct PassMemory {
    /// In the order of Agent.
    enum Field { X, Y, Z, Id, Vx, Vy, Vz, Spare, kFields };

    /// Every array goes on for this long, so that vectors can be loaded from any element.
    static constexpr size_t kPadding = 48;

    ModelFamily family;
    FlockParams params;
    ModelParams model;
    std::vector<int32_t> table;
    std::array<std::array<std::vector<int32_t>, kFields>, 2> sets{};
    std::vector<int32_t> work{};
    std::vector<int32_t> cells{};
};

/// One kernel for the indices from `first` up to `end`.
struct PassRange {
    const Pass& pass;
    const StepInput& input;
    uint32_t* contacts;
    int first;
    int end;
};

void run_scalar_pass(PassMemory& memory, const PassRange& range);
/// Takes whole vectors only, and gives the first index that it has left.
int run_simd_pass(PassMemory& memory, const PassRange& range);

}  // namespace throng
