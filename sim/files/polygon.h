// Cuts polygons into triangles by clipping ears, so that concave ones keep their outline.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace throng {

/// Adds two triangles fewer than there are `corners`, which index `vertices`. Gives the number of
/// corners that it had to test, as a measure of the work.
size_t triangulate(std::span<const std::array<double, 3>> vertices,
                   std::span<const uint32_t> corners,
                   std::vector<std::array<uint32_t, 3>>& triangles);

}  // namespace throng
