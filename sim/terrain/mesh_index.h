// A bounding volume hierarchy over a mesh, for the nearest point and for inside or outside. Its
// answers depend on the triangles alone, and not on the shape of the tree.
#pragma once

#include <optional>

#include "sim/terrain/mesh.h"

namespace throng {

class MeshIndex {
public:
    /// Of any coordinate, in the mesh or in a query.
    static constexpr int64_t kMaxCoordinate = 1 << 23;

    explicit MeshIndex(const TriangleMesh& mesh);

    /// From the nearest point of the mesh to `point`, if that is at most `range`.
    std::optional<Point> offset_within(const Point& point, int64_t range) const;
    /// The distance, or `range` if that is less.
    int64_t distance_within(const Point& point, int64_t range) const;
    /// For a closed mesh.
    bool contains(const Point& point) const;

private:
    struct Triangle {
        Triangle(const Point& a, const Point& b, const Point& c, uint32_t place);

        Point offset_to(const Point& point) const;
        bool is_above(const Point& point) const;

        std::array<Point, 3> corners;
        Point normal;  ///< Of unit length, or zero if it has no area.
        Box box;
        uint32_t number;
    };

    /// The first child follows its parent. A leaf has no second.
    struct Node {
        Box box;
        uint32_t first = 0;
        uint32_t end = 0;
        uint32_t second = 0;
    };

    struct Nearest {
        int64_t squared;
        uint32_t triangle = UINT32_MAX;
        Point offset;
    };

    void split(uint32_t first, uint32_t end);
    void search(uint32_t node, const Point& point, Nearest& nearest) const;
    int count_above(uint32_t node, const Point& point) const;

    std::vector<Triangle> triangles_;
    std::vector<Node> nodes_;
};

}  // namespace throng
