#include "sim/terrain/terrain.h"

#include "sim/crowd/cpu/thread_pool.h"
#include "sim/terrain/mesh_index.h"

namespace throng {
namespace {

/// Meshes are queried at this many units to a cell: four to a unit of distance.
constexpr int64_t kFine = 256;
constexpr int64_t kSide = 1 << kBrickShift;
/// From a brick's centre to its corners, rounded up.
constexpr int64_t kBrickRadius = 888;
/// A brick is stored if one of its corners is nearer to the ground than this.
constexpr int kNearGround = 104;
constexpr int kSoftMarginCells = 4;
constexpr int kBricksPerBlock = 256;

struct Brick {
    Point place;
    int soft_box = -1;
    std::array<int32_t, kBrickCells * kCellSize> cells{};
};

Result<TriangleMesh> in_fine_units(TriangleMesh mesh, Fixed cell) {
    for (Point& vertex : mesh.vertices) {
        vertex = vertex * kFine / cell.raw();
        if (vertex.largest() > Terrain::kMaxReach * kFine) {
            return bad_input("a mesh reaches more than {} cells from the origin; scale it down",
                             Terrain::kMaxReach);
        }
    }
    return mesh;
}

int32_t obstacle_word(const Point& away, int64_t distance) {
    const Point bytes = away.resized(127) + Point::all(128);
    return static_cast<int32_t>(distance * 16 / kFine | bytes.x << 8 | bytes.y << 16 |
                                bytes.z << 24);
}

class Baker {
public:
    Baker(const TriangleMesh& ground, const TriangleMesh& obstacles,
          const std::vector<TriangleMesh>& soft, const Point& size)
        : ground_(ground),
          obstacles_(obstacles),
          size_(size * kFine >> kSightShift),
          bricks_(((size - Point::all(1)) >> (kSightShift + kBrickShift)) + Point::all(1)),
          pool_(usable_threads()) {
        for (const TriangleMesh& mesh : soft) {
            soft_.emplace_back(mesh);
            add_soft_box(mesh.bounds());
        }
    }

    Result<Terrain> bake(std::vector<int32_t>& table) {
        if (bricks_.x * bricks_.y * bricks_.z > Terrain::kMaxWorldBricks) {
            return bad_input("the world has more than {} cells; shrink it or widen the cells",
                             Terrain::kMaxWorldBricks * kBrickCells);
        }
        THRONG_TRY(bake_soft_ground(table));
        const auto count = static_cast<int>(bricks_.x * bricks_.y * bricks_.z);
        std::vector<std::vector<Brick>> blocks((count - 1) / kBricksPerBlock + 1);
        std::atomic<size_t> stored = 0;
        pool_.share(static_cast<int>(blocks.size()), [&](int, int block) {
            const int end = std::min((block + 1) * kBricksPerBlock, count);
            for (int index = block * kBricksPerBlock;
                 index < end && stored <= Terrain::kMaxStoredBricks; ++index) {
                const Point place{index % bricks_.x, index / bricks_.x % bricks_.y,
                                  index / bricks_.x / bricks_.y};
                if (const auto brick = bake_brick(place, table)) {
                    blocks[block].push_back(*brick);
                    ++stored;
                }
            }
        });
        if (stored > Terrain::kMaxStoredBricks) {
            return bad_input("more than {} cells lie near the ground; shrink it or widen the cells",
                             Terrain::kMaxStoredBricks * kBrickCells);
        }
        store(blocks, table);
        return std::move(terrain_);
    }

private:
    /// Boxes that would share a brick become one.
    void add_soft_box(const Box& bounds) {
        const Point margin = Point::all(kSoftMarginCells * kFine);
        Box box{upper_of(bounds.low - margin, {}) / (kFine * kSide),
                lower_of((bounds.high + margin) / (kFine * kSide), bricks_ - Point::all(1))};
        if (!box.meets(box)) {
            return;
        }
        for (size_t index = 0; index < soft_boxes_.size();) {
            if (box.meets(soft_boxes_[index])) {
                box.add(soft_boxes_[index]);
                soft_boxes_.erase(soft_boxes_.begin() + static_cast<ptrdiff_t>(index));
                index = 0;
            } else {
                ++index;
            }
        }
        soft_boxes_.push_back(box);
    }

    Result<void> bake_soft_ground(std::vector<int32_t>& table) {
        TerrainParams& params = terrain_.params;
        params.soft = static_cast<int>(table.size());
        for (const Box& bricks : soft_boxes_) {
            const Point low = bricks.low * kSide;
            const Point count = bricks.size() * kSide + Point::all(kSide + 1);
            if (params.soft_corners + count.x * count.y * count.z > Terrain::kMaxSoftCorners) {
                return bad_input("the boxes around the soft ground hold more than {} cells",
                                 Terrain::kMaxSoftCorners);
            }
            const auto as_int = [](int64_t value) { return static_cast<int>(value); };
            params.boxes[params.box_count++] = {
                as_int(low.x),   as_int(low.y),   as_int(low.z),      as_int(count.x),
                as_int(count.y), as_int(count.z), params.soft_corners};
            Box{low, low + count - Point::all(1)}.for_each(
                [&](const Point& corner) { table.push_back(soft_distance(corner * kFine)); });
            params.soft_corners = static_cast<int>(table.size()) - params.soft;
        }
        params.box_list = static_cast<int>(table.size());
        for (const SoftBox& box : params.boxes) {
            table.insert(table.end(),
                         {box.x, box.y, box.z, box.columns, box.rows, box.layers, box.first});
        }
        return {};
    }

    int32_t soft_distance(const Point& point) const {
        int64_t least = kFarthest;
        for (const MeshIndex& mesh : soft_) {
            const int64_t distance = mesh.distance_within(point, 4 * kFarthest) / 4;
            least = std::min(
                least, mesh.contains(point) ? -std::min<int64_t>(distance, kDugOffset) : distance);
        }
        return static_cast<int32_t>(least);
    }

    std::optional<Brick> bake_brick(const Point& place, std::span<const int32_t> table) const {
        const auto box = std::find_if(soft_boxes_.begin(), soft_boxes_.end(),
                                      [&](const Box& bricks) { return bricks.contains(place); });
        const int soft_box =
            box == soft_boxes_.end() ? -1 : static_cast<int>(box - soft_boxes_.begin());
        const Point first = place * kSide;
        const Point centre = (first + Point::all(kSide / 2)) * kFine;
        if (soft_box < 0 && !ground_.offset_within(centre, kBrickRadius + 4 * kNearGround)) {
            return std::nullopt;
        }
        std::array<uint32_t, 125> corners{};
        const auto corner_at = [&](const Point& at) -> uint32_t& {
            return corners[(at.z * 5 + at.y) * 5 + at.x];
        };
        int64_t least = kFarthest;
        Box{{}, Point::all(kSide)}.for_each([&](const Point& at) {
            corner_at(at) = ground_.distance_within((first + at) * kFine, 4 * kFarthest) / 4;
            least = std::min<int64_t>(least, corner_at(at));
            if (soft_box >= 0) {
                const SoftBox& soft = terrain_.params.boxes[soft_box];
                const Point within = first + at - Point{soft.x, soft.y, soft.z};
                least = std::min<int64_t>(
                    least, table[terrain_.params.soft + soft.first +
                                 (within.z * soft.rows + within.y) * soft.columns + within.x]);
            }
        });
        if (least >= kNearGround) {
            return std::nullopt;
        }
        Brick brick{place, soft_box};
        const bool near_obstacles =
            obstacles_.offset_within(centre, kBrickRadius + kFarthestObstacle * kFine / 16)
                .has_value();
        int32_t* number = brick.cells.data();
        Box{{}, Point::all(kSide - 1)}.for_each([&](const Point& at) {
            for (const Point& layer : {at, at + Point{0, 0, 1}}) {
                *number++ =
                    static_cast<int32_t>(corner_at(layer) | corner_at(layer + Point{1, 0, 0}) << 8 |
                                         corner_at(layer + Point{0, 1, 0}) << 16 |
                                         corner_at(layer + Point{1, 1, 0}) << 24);
            }
            *number++ = obstacle_at((first + at) * kFine + Point::all(kFine / 2), near_obstacles);
        });
        return brick;
    }

    /// The sides of the world are obstacles too.
    int32_t obstacle_at(const Point& point, bool near_obstacles) const {
        std::pair<int64_t, Point> nearest = std::min({std::pair(point.x, Point{1, 0, 0}),
                                                      {point.y, {0, 1, 0}},
                                                      {size_.x - point.x, {-1, 0, 0}},
                                                      {size_.y - point.y, {0, -1, 0}},
                                                      {kFarthestObstacle * kFine / 16, {}}});
        nearest.first = std::max<int64_t>(nearest.first, 0);
        if (const auto offset =
                near_obstacles ? obstacles_.offset_within(point, nearest.first) : std::nullopt) {
            nearest = {offset->length(), *offset};
        }
        return obstacle_word(nearest.second, nearest.first);
    }

    void store(const std::vector<std::vector<Brick>>& blocks, std::vector<int32_t>& table) {
        TerrainParams& params = terrain_.params;
        params.bricks_x = static_cast<int>(bricks_.x);
        params.bricks_y = static_cast<int>(bricks_.y);
        params.bricks_z = static_cast<int>(bricks_.z);
        params.directory = static_cast<int>(table.size());
        table.resize(table.size() + bricks_.x * bricks_.y * bricks_.z);
        params.cells = static_cast<int>(table.size());
        for (int cell = 0; cell < kBrickCells; ++cell) {
            table.insert(table.end(), {0, 0, obstacle_word({}, kFarthestObstacle * kFine / 16)});
        }
        terrain_.bricks = {{}};
        std::vector<int32_t> soft_boxes{-1};
        for (const std::vector<Brick>& block : blocks) {
            for (const auto& [place, soft_box, cells] : block) {
                table[params.directory + (place.z * bricks_.y + place.y) * bricks_.x + place.x] =
                    static_cast<int32_t>(terrain_.bricks.size());
                table.insert(table.end(), cells.begin(), cells.end());
                terrain_.bricks.push_back(place * kSide);
                soft_boxes.push_back(soft_box);
            }
        }
        params.bricks = static_cast<int>(terrain_.bricks.size());
        params.soft_boxes = static_cast<int>(table.size());
        table.insert(table.end(), soft_boxes.begin(), soft_boxes.end());
    }

    MeshIndex ground_;
    MeshIndex obstacles_;
    std::vector<MeshIndex> soft_;
    Point size_;                   ///< In fine units.
    Point bricks_;                 ///< Along each axis.
    std::vector<Box> soft_boxes_;  ///< In bricks.
    ThreadPool pool_;
    Terrain terrain_;
};

}  // namespace

Result<Terrain> Terrain::bake(const TerrainShapes& shapes, Fixed cell, const Point& size,
                              std::vector<int32_t>& table) {
    if (shapes.soft.size() > kMaxSoftBoxes) {
        return bad_input("a terrain has at most {} soft volumes", kMaxSoftBoxes);
    }
    const auto ground = in_fine_units(shapes.ground, cell);
    THRONG_TRY(ground);
    const auto obstacles = in_fine_units(shapes.obstacles, cell);
    THRONG_TRY(obstacles);
    std::vector<TriangleMesh> soft;
    for (const TriangleMesh& mesh : shapes.soft) {
        auto fine = in_fine_units(mesh, cell);
        THRONG_TRY(fine);
        soft.push_back(std::move(*fine));
    }
    return Baker(*ground, *obstacles, soft, size).bake(table);
}

}  // namespace throng
