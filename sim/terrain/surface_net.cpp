#include "sim/terrain/surface_net.h"

#include <array>

namespace throng {

std::vector<Point> surface_net(std::span<const int> distances, const Point& size, int64_t spacing) {
    constexpr std::array<Point, 3> kAxes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const auto at = [&](const Point& p) { return distances[(p.z * size.y + p.y) * size.x + p.x]; };
    // The mean of the places where the surface crosses the cell's edges.
    const auto vertex_in = [&](const Point& cell) {
        Point sum;
        int crossings = 0;
        Box{{}, Point::all(1)}.for_each([&](const Point& corner) {
            for (const Point& axis : kAxes) {
                const int from = at(cell + corner);
                const int to = dot(corner, axis) == 0 ? at(cell + corner + axis) : from;
                if ((from < 0) != (to < 0)) {
                    sum = sum + corner * spacing + axis * (spacing * from / (from - to));
                    ++crossings;
                }
            }
        });
        return cell * spacing + sum / crossings;
    };
    std::vector<Point> corners;
    Box{Point::all(1), size - Point::all(2)}.for_each([&](const Point& p) {
        for (size_t axis = 0; axis < kAxes.size(); ++axis) {
            const bool inside = at(p) < 0;
            if (inside != (at(p + kAxes[axis]) < 0)) {
                const Point& u = kAxes[(axis + (inside ? 1 : 2)) % 3];
                const Point& v = kAxes[(axis + (inside ? 2 : 1)) % 3];
                const std::array quad{vertex_in(p - u - v), vertex_in(p - v), vertex_in(p),
                                      vertex_in(p - u)};
                corners.insert(corners.end(),
                               {quad[0], quad[1], quad[2], quad[0], quad[2], quad[3]});
            }
        }
    });
    return corners;
}

}  // namespace throng
