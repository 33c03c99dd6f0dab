// Triangles with integer corners. Shapes, height maps and OBJ files all become these.
#pragma once

#include <array>
#include <vector>

#include "sim/terrain/point.h"

namespace throng {

struct Image;
struct ObjFile;

/// The side of the box that a shape fills before it is placed.
constexpr int64_t kShapeSide = 1 << 24;

/// Neither the winding of its triangles nor holes matter, except where it says so.
struct TriangleMesh {
    Box bounds() const;
    /// Whether it has an inside: every edge borders an even number of triangles.
    bool is_closed() const;

    void append(const TriangleMesh& other);
    /// Makes `from` as large as `size`, with the middle of its underside at the origin.
    void stretch(const Box& from, const Point& size);
    /// Turns it about z, by 65,536ths of a circle, and then moves it.
    void place(int64_t turn, const Point& offset);

    std::vector<Point> vertices;
    std::vector<std::array<uint32_t, 3>> triangles;
};

// These lie in the box from the origin to kShapeSide.
TriangleMesh plane_mesh();
TriangleMesh box_mesh();
TriangleMesh sphere_mesh();
TriangleMesh cylinder_mesh();
/// Rolling ground, with that many hills along x and y.
TriangleMesh hills_mesh(int along_x, int along_y, uint64_t seed);
/// White is the top of the box. It has at most that many vertices along x and y.
TriangleMesh height_mesh(const Image& heights, int columns, int rows);

/// With z up, in 65,536ths of the file's units times `scale`.
TriangleMesh mesh_of(const ObjFile& file, bool y_is_up, double scale);
/// With z up, in its own proportions, and kShapeSide long on its longest side.
TriangleMesh normalised_mesh_of(const ObjFile& file, bool y_is_up);

}  // namespace throng
