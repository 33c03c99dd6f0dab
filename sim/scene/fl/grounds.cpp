#include "sim/scene/fl/grounds.h"

#include "sim/scene/fl/arguments.h"
#include "sim/terrain/point.h"

namespace throng::fl {
namespace {

using brain::kOne;

constexpr int kMaxImageSamples = 2048;
constexpr int kMeshSamples = 513;
/// Places on the mesh are rounded to this many to a sample.
constexpr int64_t kFine = 256;
constexpr int64_t kMaxSampleTests = 100000000;
constexpr auto kFarthest = static_cast<int64_t>(kMaxCoordinate) * kOne;

int64_t twice_area(const Point& a, const Point& b, const Point& c) {
    return (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
}

/// Gives the number of samples that it had to test.
int64_t raise_under(const std::array<Point, 3>& corners, std::vector<int32_t>& heights) {
    const int64_t area = twice_area(corners[0], corners[1], corners[2]);
    const Point low =
        (lower_of(corners[0], lower_of(corners[1], corners[2])) + Point::all(kFine - 1)) / kFine;
    const Point high = upper_of(corners[0], upper_of(corners[1], corners[2])) / kFine;
    for (int64_t row = low.z; row <= high.z && area != 0; ++row) {
        for (int64_t column = low.x; column <= high.x; ++column) {
            const Point sample{column * kFine, 0, row * kFine};
            int64_t height = 0;
            bool inside = true;
            for (int corner = 0; corner < 3 && inside; ++corner) {
                const int64_t part =
                    twice_area(sample, corners[(corner + 1) % 3], corners[(corner + 2) % 3]) *
                    (area < 0 ? -1 : 1);
                inside = part >= 0 && part <= std::abs(area);
                height += inside ? (part << 24) / std::abs(area) * corners[corner].y : 0;
            }
            int32_t& top = heights[row * kMeshSamples + column];
            top = inside ? std::max(top, static_cast<int32_t>((height + (1 << 23)) >> 24)) : top;
        }
    }
    return (high.x - low.x + 1) * (high.z - low.z + 1);
}

}  // namespace

void raise_from_image(const Image& image, int32_t divisor, brain::World& world) {
    brain::Ground& ground = world.ground;
    ground.columns = std::clamp(image.width, 2, kMaxImageSamples);
    ground.rows = std::clamp(image.height, 2, kMaxImageSamples);
    ground.low = {world.low[0], world.low[2]};
    ground.high = {world.high[0], world.high[2]};
    for (int row = ground.rows - 1; row >= 0; --row) {
        for (int column = 0; column < ground.columns; ++column) {
            const int64_t red = image.blended_at(column, ground.columns, row, ground.rows)[0];
            ground.heights.push_back(ground.level +
                                     static_cast<int32_t>((red << 32) / (int64_t{257} * divisor)));
        }
    }
}

Result<void> raise_from_mesh(const ObjFile& mesh, const brain::Tuple& scale, brain::World& world) {
    brain::Ground& ground = world.ground;
    std::vector<Point> vertices;
    vertices.reserve(mesh.vertices.size());
    for (const auto& vertex : mesh.vertices) {
        const auto along = [&](int axis) {
            return std::llround(
                std::clamp(vertex[axis] * scale[axis], -2.0 * kFarthest, 2.0 * kFarthest));
        };
        vertices.push_back({along(0), along(1), along(2)});
    }
    Box bounds;
    for (const auto& triangle : mesh.triangles) {
        std::for_each(triangle.begin(), triangle.end(),
                      [&](uint32_t vertex) { bounds.add(vertices[vertex]); });
    }
    const Point size = bounds.size();
    if (std::max(bounds.low.largest(), bounds.high.largest()) > kFarthest ||
        std::min(size.x, size.z) < kOne / 16) {
        return bad_input(
            "scaled, a terrain must lie within {:g} of the origin, and have some width and depth "
            "with y up",
            kMaxCoordinate);
    }
    ground.columns = ground.rows = kMeshSamples;
    ground.low = {static_cast<int32_t>(bounds.low.x), static_cast<int32_t>(bounds.low.z)};
    ground.high = {static_cast<int32_t>(bounds.high.x), static_cast<int32_t>(bounds.high.z)};
    ground.heights.assign(size_t{kMeshSamples} * kMeshSamples, INT32_MIN);
    const auto on_grid = [&](uint32_t vertex) {
        const Point from_edge = (vertices[vertex] - bounds.low) * ((kMeshSamples - 1) * kFine);
        return Point{from_edge.x / size.x, vertices[vertex].y, from_edge.z / size.z};
    };
    int64_t tests = 0;
    for (const auto& triangle : mesh.triangles) {
        tests += raise_under({on_grid(triangle[0]), on_grid(triangle[1]), on_grid(triangle[2])},
                             ground.heights);
        if (tests > kMaxSampleTests) {
            return bad_input(
                "too many of its faces lie over each other; export only the top of the terrain");
        }
    }
    for (int32_t& height : ground.heights) {
        height = ground.level + (height == INT32_MIN ? 0 : height);
    }
    return {};
}

}  // namespace throng::fl
