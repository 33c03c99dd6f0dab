// Finds places where an agent can stand on a baked terrain, before anything has been dug.
#pragma once

#include <optional>

#include "sim/crowd/rules/surface_rules.h"
#include "sim/terrain/terrain.h"

namespace throng {

/// Points are in position units.
class GroundFinder {
public:
    using Walker = SurfaceRules::Walker;

    /// All three must outlive it, and `table` must not grow meanwhile.
    GroundFinder(const FlockParams& world, const Terrain& terrain, std::span<const int32_t> table);

    /// Empty only if there is no ground at all.
    std::optional<Walker> nearest(const Point& point);
    /// On the highest ground at that x and y, or failing that the nearest to the top there.
    std::optional<Walker> below(const Point& point);
    /// From a point near the ground, to the height at which agents ride.
    std::optional<Walker> settle(const Point& point);

    /// The cells within `radius` of `start` that can be walked to without going farther from it.
    /// Each holds ground at about the ride height.
    std::vector<int> cells_around(const Point& start, int64_t radius);

private:
    SurfaceRules::Footing footing_at(const Point& point);
    bool is_free(int cell);

    const Terrain& terrain_;
    TerrainParams undug_params_;
    std::vector<int32_t> undug_;
    SurfaceRules rules_;
};

inline Point point_of(const ScalarRules::Vec& v) {
    return {v.x, v.y, v.z};
}

inline ScalarRules::Vec vec_of(const Point& point) {
    return {static_cast<int>(point.x), static_cast<int>(point.y), static_cast<int>(point.z)};
}

}  // namespace throng
