// The SIMD back end's arrays and its two passes, compiled for every instruction set that Highway
// knows and chosen at run time.
#pragma once

#include <array>
#include <vector>

#include "sim/crowd/cpu/cell_grid.h"

namespace throng {

/// The passes work on blocks of this many sorted agents. Arrays are padded by one block.
constexpr int kSimdBlock = 512;

struct AgentColumns {
    enum Field { X, Y, Z, Vx, Vy, Vz, Id, kFields };

    std::array<std::vector<int32_t>, kFields> fields;
};

/// Lattice positions and headings in 16 bits. Positions wrap, which leaves the difference between
/// two nearby agents right.
struct SightingColumns {
    std::array<std::vector<int16_t>, 3> lattice;
    std::array<std::vector<int16_t>, 3> heading;
};

struct SimdState {
    explicit SimdState(const FlockParams& flock_params);

    FlockParams params;
    AgentColumns agents;
    std::vector<int32_t> cells;  ///< Of `agents`.
    CellGrid grid;
    AgentColumns sorted;
    SightingColumns sightings;  ///< Of `sorted`.
};

/// Fills a block of `sorted` and `sightings` from `agents`, in the grid's order.
void gather_block(SimdState& state, int block);

/// Moves a block of `sorted` into `agents` and `cells`, and adds to `contacts`.
void step_block(SimdState& state, int block, const StepInput& input, uint32_t* contacts);

}  // namespace throng
