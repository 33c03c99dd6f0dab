// Who is within sight of whom, found through the same grid that a step uses. For statistics and
// tests; field of view plays no part here.
#pragma once

#include <functional>

#include "sim/crowd/cpu/cell_grid.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

class NeighbourFinder {
public:
    /// Both must outlive the finder.
    NeighbourFinder(const Flock& flock, std::span<const Agent> agents);

    /// Calls `visit` with every other agent in range.
    void for_each_near(const Agent& agent, const std::function<void(const Agent&)>& visit) const;

private:
    const FlockParams& params_;
    std::span<const Agent> agents_;
    CellGrid grid_;
};

}  // namespace throng
