#include "sim/files/polygon.h"

#include "sim/terrain/point.h"

namespace throng {
namespace {

struct Corner {
    uint32_t vertex;
    Point place;
};

/// On an integer lattice, so that every machine chooses the same triangles.
std::vector<Corner> corners_on_lattice(std::span<const std::array<double, 3>> vertices,
                                       std::span<const uint32_t> corners) {
    const std::array<double, 3>& origin = vertices[corners.front()];
    double extent = 1e-200;
    for (const uint32_t corner : corners) {
        for (int axis = 0; axis < 3; ++axis) {
            extent = std::max(extent, std::abs(vertices[corner][axis] - origin[axis]));
        }
    }
    std::vector<Corner> placed;
    for (const uint32_t corner : corners) {
        const auto along = [&](int axis) {
            return std::llround((vertices[corner][axis] - origin[axis]) / extent * (1 << 18));
        };
        placed.push_back({corner, {along(0), along(1), along(2)}});
    }
    return placed;
}

}  // namespace

size_t triangulate(std::span<const std::array<double, 3>> vertices,
                   std::span<const uint32_t> corners,
                   std::vector<std::array<uint32_t, 3>>& triangles) {
    std::vector<Corner> ring = corners_on_lattice(vertices, corners);
    Point normal;
    for (size_t index = 1; index < ring.size(); ++index) {
        normal = normal + cross(ring[index - 1].place, ring[index].place);
    }
    normal = normal.resized(1 << 16);
    const auto turn = [&](const Point& a, const Point& b, const Point& c) {
        return dot(cross(b - a, c - a), normal);
    };
    size_t tested = 0;
    for (size_t at = 0, misses = 0; ring.size() >= 3; at = (at + 1) % ring.size()) {
        const size_t tip = (at + 1) % ring.size();
        const std::array<Corner, 3> ear{ring[at], ring[tip], ring[(at + 2) % ring.size()]};
        const auto is_inside = [&](const Corner& other) {
            ++tested;
            for (int side = 0; side < 3; ++side) {
                if (other.place == ear[side].place ||
                    turn(ear[side].place, ear[(side + 1) % 3].place, other.place) < 0) {
                    return false;
                }
            }
            return true;
        };
        // A polygon that crosses itself may have no ear, and is then cut anyway.
        if (++misses > ring.size() || (turn(ear[0].place, ear[1].place, ear[2].place) > 0 &&
                                       std::none_of(ring.begin(), ring.end(), is_inside))) {
            triangles.push_back({ear[0].vertex, ear[1].vertex, ear[2].vertex});
            ring.erase(ring.begin() + static_cast<ptrdiff_t>(tip));
            misses = 0;
        }
        ++tested;
    }
    return tested;
}

}  // namespace throng
