// The surface at which a grid of signed distances passes through zero, for drawing.
#pragma once

#include <span>
#include <vector>

#include "sim/terrain/point.h"

namespace throng {

/// `distances` has `size` values along each axis, `spacing` apart, with x running fastest. Gives
/// three corners for each triangle, anticlockwise as seen from outside.
std::vector<Point> surface_net(std::span<const int> distances, const Point& size, int64_t spacing);

}  // namespace throng
