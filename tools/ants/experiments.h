// The foraging experiments of Kewlani's thesis, section 5.2, and the double bridge.
#pragma once

#include <functional>

#include "sim/colony/colony_scene.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

struct Experiment {
    std::string name;
    std::function<void(FlockScene&, ColonyScene&)> change;
};

/// The first changes nothing.
const std::vector<Experiment>& foraging_experiments();

FlockScene changed_by(const Experiment& experiment, FlockScene scene);

/// One colony's run.
struct Harvest {
    static constexpr int kStepsPerSample = 20;

    std::vector<int> stored;  ///< In all nests, at each sample.
    /// For each food, the sample at which it was first seen empty.
    std::vector<std::optional<int>> emptied;
};

/// `scene` is a colony. It stops early once all food is stored.
Result<Harvest> forage(const FlockScene& scene, int steps);

/// A colony has settled on a bridge when this share of its food takes it.
constexpr double kSettledShare = 0.8;
constexpr int kBridgeSteps = 6000;

/// In the built-in scene "bridges": of the food that is carried past the middle in the last third
/// of the run, the share that is on the short bridge. With `mirrored` that is the northern one.
Result<double> short_bridge_share(uint64_t seed, int steps, bool with_pheromones, bool mirrored);

}  // namespace throng
