// Drives a tank along a route that a human took in another game: a place for each second, with its
// pauses and turns. The route is scaled to the tank's speed, and folded back at the walls.
#pragma once

#include <filesystem>

#include "client/match/view.h"
#include "shared/random.h"

namespace throng {

using HumanRoute = std::vector<Vec2>;

/// CSV files with the columns x_pos and y_pos, in order of name.
Result<std::vector<HumanRoute>> load_routes(const std::filesystem::path& folder);

class RoutePilot final : public Pilot {
public:
    /// The seed picks where on the route it starts, and whether it steers as with keys.
    RoutePilot(HumanRoute route, uint64_t seed);

    Controls drive(const MatchView& view) override;

private:
    void next_waypoint(Vec2 position, Duration now);

    HumanRoute route_;
    Random random_;
    size_t place_;
    bool uses_keys_;
    float scale_ = 1;
    Vec2 mirror_{1, 1};
    Vec2 waypoint_;
    bool pausing_ = false;
    Duration deadline_{};
};

}  // namespace throng
