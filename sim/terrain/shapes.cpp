// The meshes that need no OBJ file.

#include "shared/random.h"
#include "shared/trigonometry.h"
#include "sim/files/image.h"
#include "sim/terrain/mesh.h"

namespace throng {
namespace {

constexpr int64_t kHalf = kShapeSide / 2;
constexpr int kSides = 32;

/// A sheet of that many vertices each way, at `vertex_at(column, row)`.
template <typename VertexAt>
TriangleMesh sheet(uint32_t columns, uint32_t rows, VertexAt vertex_at) {
    TriangleMesh mesh;
    for (uint32_t row = 0; row < rows; ++row) {
        for (uint32_t column = 0; column < columns; ++column) {
            const uint32_t at = row * columns + column;
            mesh.vertices.push_back(vertex_at(column, row));
            if (row > 0 && column > 0) {
                mesh.triangles.push_back({at - columns - 1, at - columns, at});
                mesh.triangles.push_back({at - columns - 1, at, at - 1});
            }
        }
    }
    return mesh;
}

template <typename HeightAt>
TriangleMesh landscape(int columns, int rows, HeightAt height_at) {
    return sheet(columns, rows, [&](int64_t column, int64_t row) {
        return Point{column * kShapeSide / (columns - 1), row * kShapeSide / (rows - 1),
                     height_at(column, row)};
    });
}

Point around_axis(int64_t side, int64_t radius, int64_t height) {
    const int64_t turn = side * kFullTurn / kSides;
    return {kHalf + cosine_of(turn).scaled(radius), kHalf + sine_of(turn).scaled(radius), height};
}

/// `rim(side, height)` goes once around it.
template <typename Rim>
TriangleMesh prism(int sides, Rim rim) {
    return sheet(sides + 1, 4, [&](int side, int ring) {
        const int64_t height = ring < 2 ? 0 : kShapeSide;
        return ring % 3 == 0 ? Point{kHalf, kHalf, height} : rim(side % sides, height);
    });
}

}  // namespace

TriangleMesh plane_mesh() {
    return landscape(2, 2, [](int64_t, int64_t) { return 0; });
}

TriangleMesh box_mesh() {
    return prism(4, [](int side, int64_t height) {
        return Point{side == 1 || side == 2 ? kShapeSide : 0, side >= 2 ? kShapeSide : 0, height};
    });
}

TriangleMesh cylinder_mesh() {
    return prism(kSides, [](int side, int64_t height) { return around_axis(side, kHalf, height); });
}

TriangleMesh sphere_mesh() {
    return sheet(kSides + 1, kSides / 2 + 1, [](int64_t side, int64_t ring) {
        const int64_t turn = ring * kFullTurn / kSides;
        return around_axis(side, sine_of(turn).scaled(kHalf),
                           kHalf - cosine_of(turn).scaled(kHalf));
    });
}

TriangleMesh hills_mesh(int along_x, int along_y, uint64_t seed) {
    constexpr int kFaces = 8;  // From one random height to the next.
    const auto eased = [](int64_t face) {
        return (Fixed::kOne - cosine_of(face % kFaces * kFullTurn / (2 * kFaces)).raw()) / 2;
    };
    return landscape(along_x * kFaces + 1, along_y * kFaces + 1, [&](int64_t column, int64_t row) {
        const auto knot = [&](int64_t x, int64_t y) {
            return static_cast<int64_t>(Random(seed + (y << 40) + (x << 20)).below(kShapeSide));
        };
        const auto along = [&](int64_t y) {
            const int64_t west = knot(column / kFaces, y);
            return west + (knot(column / kFaces + 1, y) - west) * eased(column) / Fixed::kOne;
        };
        const int64_t south = along(row / kFaces);
        return south + (along(row / kFaces + 1) - south) * eased(row) / Fixed::kOne;
    });
}

TriangleMesh height_mesh(const Image& heights, int columns, int rows) {
    columns = std::max(std::min(columns, heights.width), 2);
    rows = std::max(std::min(rows, heights.height), 2);
    return landscape(columns, rows, [&](int64_t column, int64_t row) {
        return brightness_of(heights.blended_at(column, columns, row, rows)) * kShapeSide /
               Image::kFull;
    });
}

}  // namespace throng
