// Curves, points and images that steer ants, as the tables that rules/ant.glsl searches.
#pragma once

#include "sim/colony/colony_scene.h"

namespace throng {

/// In marks. A point is a piece that ends where it starts.
struct Piece {
    Point from;
    Point to;

    int64_t gap_to(const Point& mark) const;
};

/// `points` are in marks.
std::vector<Piece> pieces_of(const GuideScene& guide, const std::vector<Point>& points);

// These append to `table`, and give where they began.

int add_pieces(std::span<const Piece> pieces, std::vector<int32_t>& table);

/// For each brick, the pieces that may be within their `ranges` of an ant there. With
/// `only_nearest`, without those that cannot be the nearest.
Result<int> add_nearby_lists(const Terrain& terrain, std::span<const Piece> pieces,
                             std::span<const int64_t> ranges, bool only_nearest,
                             std::vector<int32_t>& table);

/// The image, stretched over a world of that size. Red is east and green north, from mid-grey.
int add_flow_image(const Image& image, const Terrain& terrain, const FlockParams& world,
                   std::vector<int32_t>& table);

}  // namespace throng
