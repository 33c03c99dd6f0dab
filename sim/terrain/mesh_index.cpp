#include "sim/terrain/mesh_index.h"

namespace throng {
namespace {

constexpr int kUnitBits = 28;
constexpr uint32_t kLeafSize = 2;

int64_t squared_distance(const Box& box, const Point& point) {
    return (box.nearest_to(point) - point).squared();
}

/// From the nearest point of the segment that goes from the origin to `edge`.
Point offset_from_edge(const Point& edge, const Point& point) {
    const int64_t along = dot(point, edge);
    const int64_t whole = edge.squared();
    if (along <= 0 || along >= whole) {
        return along <= 0 ? point : point - edge;
    }
    const int64_t share =
        whole < int64_t{1} << 38 ? (along << 24) / whole : ((along >> 14) << 24) / (whole >> 14);
    return point - (edge * share >> 24);
}

}  // namespace

MeshIndex::Triangle::Triangle(const Point& a, const Point& b, const Point& c, uint32_t place)
    : corners{a, b, c}, normal(cross(b - a, c - a).resized(1 << kUnitBits)), number(place) {
    for (const Point& corner : corners) {
        box.add(corner);
    }
}

Point MeshIndex::Triangle::offset_to(const Point& point) const {
    std::optional<Point> nearest;
    for (int side = 0; side < 3; ++side) {
        const Point edge = corners[(side + 1) % 3] - corners[side];
        const Point from_corner = point - corners[side];
        // Eight of the normal's bits are kept, so that the short edges of a fine mesh count too.
        if (dot(cross(normal, edge) >> (kUnitBits - 8), from_corner) <= 0) {
            const Point offset = offset_from_edge(edge, from_corner);
            nearest = nearest && nearest->squared() <= offset.squared() ? nearest : offset;
        }
    }
    return nearest
               ? *nearest
               : normal * (dot(normal, point - corners[0]) / (1 << kUnitBits)) / (1 << kUnitBits);
}

// A point on an edge counts as lying a hair to the east, and far less than that to the north. So a
// ray through an edge or a corner meets exactly one of the triangles there.
bool MeshIndex::Triangle::is_above(const Point& point) const {
    int sides = 0;
    for (int side = 0; side < 3; ++side) {
        const Point edge = corners[(side + 1) % 3] - corners[side];
        const int64_t turn = cross(edge, point - corners[side]).z;
        const int64_t decided = turn != 0 ? turn : edge.y != 0 ? -edge.y : edge.x;
        sides += decided > 0 ? 1 : decided < 0 ? -1 : 0;
    }
    return std::abs(sides) == 3 && dot(normal, corners[0] - point) * sides > 0;
}

MeshIndex::MeshIndex(const TriangleMesh& mesh) {
    triangles_.reserve(mesh.triangles.size());
    for (const auto& [a, b, c] : mesh.triangles) {
        triangles_.emplace_back(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c],
                                static_cast<uint32_t>(triangles_.size()));
    }
    if (!triangles_.empty()) {
        split(0, static_cast<uint32_t>(triangles_.size()));
    }
}

void MeshIndex::split(uint32_t first, uint32_t end) {
    const size_t node = nodes_.size();
    Box box;
    Box centres;
    for (uint32_t index = first; index < end; ++index) {
        box.add(triangles_[index].box);
        centres.add(triangles_[index].box.low + triangles_[index].box.high);
    }
    nodes_.push_back({box, first, end});
    if (end - first <= kLeafSize) {
        return;
    }
    const Point size = centres.size();
    const int axis = size.x == size.largest() ? 0 : size.y == size.largest() ? 1 : 2;
    const uint32_t middle = first + (end - first) / 2;
    std::nth_element(triangles_.begin() + first, triangles_.begin() + middle,
                     triangles_.begin() + end, [axis](const Triangle& a, const Triangle& b) {
                         return a.box.low[axis] + a.box.high[axis] <
                                b.box.low[axis] + b.box.high[axis];
                     });
    split(first, middle);
    nodes_[node].second = static_cast<uint32_t>(nodes_.size());
    split(middle, end);
}

std::optional<Point> MeshIndex::offset_within(const Point& point, int64_t range) const {
    Nearest nearest{range * range};
    if (!nodes_.empty() && squared_distance(nodes_.front().box, point) <= nearest.squared) {
        search(0, point, nearest);
    }
    return nearest.triangle != UINT32_MAX ? std::optional(nearest.offset) : std::nullopt;
}

int64_t MeshIndex::distance_within(const Point& point, int64_t range) const {
    const auto offset = offset_within(point, range);
    return offset ? offset->length() : range;
}

void MeshIndex::search(uint32_t node, const Point& point, Nearest& nearest) const {
    const Node& here = nodes_[node];
    if (here.second != 0) {
        std::pair near(squared_distance(nodes_[node + 1].box, point), node + 1);
        std::pair far(squared_distance(nodes_[here.second].box, point), here.second);
        for (const auto& [squared, child] : {std::min(near, far), std::max(near, far)}) {
            if (squared <= nearest.squared) {
                search(child, point, nearest);
            }
        }
        return;
    }
    for (uint32_t index = here.first; index < here.end; ++index) {
        const Triangle& triangle = triangles_[index];
        const int64_t least = squared_distance(triangle.box, point);
        if (least > nearest.squared) {
            continue;
        }
        const Point offset = triangle.offset_to(point);
        // Rounding must not bring a triangle nearer than its box, or pruning would matter.
        const int64_t squared = std::max(offset.squared(), least);
        if (std::pair(squared, triangle.number) < std::pair(nearest.squared, nearest.triangle)) {
            nearest = {squared, triangle.number, offset};
        }
    }
}

bool MeshIndex::contains(const Point& point) const {
    return !nodes_.empty() && count_above(0, point) % 2 == 1;
}

int MeshIndex::count_above(uint32_t node, const Point& point) const {
    const Node& here = nodes_[node];
    if (!here.box.meets({point, {point.x, point.y, kMaxCoordinate}})) {
        return 0;
    }
    if (here.second != 0) {
        return count_above(node + 1, point) + count_above(here.second, point);
    }
    return static_cast<int>(
        std::count_if(triangles_.begin() + here.first, triangles_.begin() + here.end,
                      [&](const Triangle& triangle) {
                          return triangle.box.high.z >= point.z && triangle.is_above(point);
                      }));
}

}  // namespace throng
