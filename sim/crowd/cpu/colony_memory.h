// What the processor's two dialects of the colony's rules work on.
#pragma once

#include <cstdint>

#include "sim/crowd/rules/pass_layouts.h"

namespace throng {

struct ColonyMemory {
    const FlockParams& params;
    const StepInput& input;
    uint32_t* contacts;
    const ColonyParams& colony;
    const int32_t* table;
    int32_t* work;
    int32_t* cells;
    Agent* agents;
};

/// Steps whole vectors of ants from `first` on, and gives the slot at which it stopped.
int step_ant_vectors(const ColonyMemory& memory, int first, int end);

}  // namespace throng
