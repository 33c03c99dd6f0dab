// Where the birds are thick enough to slow a tank, on a coarse grid. It is for steering, and peers
// need not agree on it.
#pragma once

#include "sim/arena/arena.h"

namespace throng {

class SwarmMap {
public:
    static constexpr int kCellMetres = 5;
    static constexpr int kColumns = arena::kSize.x / 100 / kCellMetres;
    static constexpr int kRows = arena::kSize.y / 100 / kCellMetres;
    static constexpr int kCells = kColumns * kRows;

    /// The nearest cell, for a point outside the arena.
    static int cell_at(Vec2 point);
    static Vec2 centre_of(int cell);

    SwarmMap(const Flock& flock, std::span<const Agent> agents);

    /// The share of full speed that a tank would keep there.
    float pace_in(int cell) const { return paces_[cell]; }

private:
    std::array<float, kCells> paces_{};
};

}  // namespace throng
