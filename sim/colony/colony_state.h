// What a colony's state means, in metres, for pictures, exports and measurements. Nothing here
// feeds back into the simulation.
#pragma once

#include "sim/colony/colony_model.h"
#include "sim/terrain/scenery.h"

namespace throng {

struct AntPose {
    int id;
    int nest;
    int state;
    bool loaded;
    Float3 foot;     ///< On the ground under it.
    Float3 forward;  ///< Both of unit length, and at right angles.
    Float3 up;
    float phase;  ///< Of its stride, from 0 to 1.
    float length;
};

/// The three always add up to the food that the scene began with.
struct FoodTotals {
    std::vector<int> left;  ///< By food.
    int64_t carried = 0;
    std::vector<int> stored;  ///< By nest.
};

/// A cell with pheromone in it.
struct TrailSpot {
    Float3 foot;
    Float3 up;
    int nest;
    float strength;  ///< In times the faintest that an ant notices.
};

/// Views of a state. `flock` is a colony, and it and `memory` must outlive this.
class ColonyState {
public:
    ColonyState(const Flock& flock, std::span<const int32_t> memory);

    AntPose pose_of(const Agent& agent) const;
    FoodTotals food(std::span<const Agent> agents) const;
    /// Those that an ant would notice.
    std::vector<TrailSpot> trails() const;
    /// In cubic metres.
    double dug_volume() const;
    /// What is left of the soft ground, as three corners for each triangle.
    std::vector<Float3> soft_surface() const;
    /// The ground under the middle of a nest or a food, and which way is up there.
    std::pair<Float3, Float3> ground_at(const Site& site) const;

private:
    SurfaceRules rules() const;
    Float3 metres_of(const Point& position) const;
    std::pair<Float3, Float3> foot_and_up(const Point& position) const;

    const Flock& flock_;
    const ColonyModel& model_;
    std::span<const int32_t> memory_;
};

/// Red, green and blue from 0 to 1.
Float3 colour_of_nest(int nest);

}  // namespace throng
