// Measures of a crowd's state, for comparing the ways to find neighbours.
#pragma once

#include "sim/crowd/flock_scene.h"

namespace throng {

/// They are taken around an even sample of at most this many agents.
constexpr size_t kStatisticsSample = 20000;

struct FlockStatistics {
    double mean_neighbours = 0;  ///< In range, whatever the field of view.
    /// The length of the mean heading: of all agents, and of each agent's neighbourhood.
    double polarisation = 0;
    double local_polarisation = 0;
    double nearest_neighbour_metres = 0;  ///< Of those that have one in range.
    /// For the matrix: the share of those neighbours that lie within its radius.
    std::optional<double> recall;
};

FlockStatistics measure_flock(const Flock& flock, std::span<const Agent> agents);

}  // namespace throng
