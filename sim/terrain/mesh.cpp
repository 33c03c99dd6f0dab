#include "sim/terrain/mesh.h"

#include "shared/trigonometry.h"
#include "sim/files/obj_file.h"

namespace throng {
namespace {

/// Leaves out the vertices that no triangle uses.
template <typename Convert>
TriangleMesh converted(const ObjFile& file, bool y_is_up, Convert convert) {
    TriangleMesh mesh{{}, file.triangles};
    std::vector<uint32_t> numbers(file.vertices.size(), UINT32_MAX);
    for (auto& triangle : mesh.triangles) {
        for (uint32_t& corner : triangle) {
            if (numbers[corner] == UINT32_MAX) {
                numbers[corner] = static_cast<uint32_t>(mesh.vertices.size());
                const auto along = [&](int axis) -> int64_t {
                    return std::llround(convert(file.vertices[corner][axis], axis));
                };
                mesh.vertices.push_back(y_is_up ? Point{along(0), -along(2), along(1)}
                                                : Point{along(0), along(1), along(2)});
            }
            corner = numbers[corner];
        }
    }
    return mesh;
}

}  // namespace

Box TriangleMesh::bounds() const {
    Box box;
    for (const Point& vertex : vertices) {
        box.add(vertex);
    }
    return box;
}

bool TriangleMesh::is_closed() const {
    std::vector<std::pair<Point, Point>> edges;
    for (const auto& triangle : triangles) {
        for (int side = 0; side < 3; ++side) {
            const Point& from = vertices[triangle[side]];
            const Point& to = vertices[triangle[(side + 1) % 3]];
            if (from != to) {
                edges.emplace_back(std::minmax(from, to));
            }
        }
    }
    std::sort(edges.begin(), edges.end());
    for (size_t index = 0; index < edges.size(); index += 2) {
        if (index + 1 == edges.size() || edges[index] != edges[index + 1]) {
            return false;
        }
    }
    return true;
}

void TriangleMesh::append(const TriangleMesh& other) {
    const auto first = static_cast<uint32_t>(vertices.size());
    vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
    for (const auto& [a, b, c] : other.triangles) {
        triangles.push_back({first + a, first + b, first + c});
    }
}

void TriangleMesh::stretch(const Box& from, const Point& size) {
    const Point extent = upper_of(from.size(), Point::all(1));
    for (Point& vertex : vertices) {
        const Point within = vertex - from.low;
        vertex = {within.x * size.x / extent.x - size.x / 2,
                  within.y * size.y / extent.y - size.y / 2, within.z * size.z / extent.z};
    }
}

void TriangleMesh::place(int64_t turn, const Point& offset) {
    const int64_t cosine = cosine_of(turn).raw();
    const int64_t sine = sine_of(turn).raw();
    for (Point& vertex : vertices) {
        if (turn != 0) {
            vertex = {(vertex.x * cosine - vertex.y * sine) / Fixed::kOne,
                      (vertex.x * sine + vertex.y * cosine) / Fixed::kOne, vertex.z};
        }
        vertex = vertex + offset;
    }
}

TriangleMesh mesh_of(const ObjFile& file, bool y_is_up, double scale) {
    return converted(file, y_is_up, [scale](double value, int) {
        return std::clamp(value * scale * Fixed::kOne, -0x1p44, 0x1p44);
    });
}

TriangleMesh normalised_mesh_of(const ObjFile& file, bool y_is_up) {
    std::array<double, 3> low = file.vertices[file.triangles.front().front()];
    std::array<double, 3> high = low;
    for (const auto& triangle : file.triangles) {
        for (int index = 0; index < 9; ++index) {
            const double value = file.vertices[triangle[index / 3]][index % 3];
            low[index % 3] = std::min(low[index % 3], value);
            high[index % 3] = std::max(high[index % 3], value);
        }
    }
    const double extent = std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2], 1e-200});
    return converted(file, y_is_up, [&](double value, int axis) {
        return (value - low[axis]) / extent * kShapeSide;
    });
}

}  // namespace throng
