#include "sim/colony/guides.h"

namespace throng {
namespace {

constexpr int64_t kMarksPerCell = 1 << (kSightShift - kMarkShift);
/// From a brick's centre to its corners, and the two cells that path following looks ahead.
constexpr int64_t kBrickReach = 6 * kMarksPerCell;
constexpr int64_t kPiecesPerSpan = 4;
constexpr size_t kMaxListEntries = 1 << 24;

/// Catmull-Rom, from `b` at 0 to `c` at kPiecesPerSpan.
Point on_spline(const Point& a, const Point& b, const Point& c, const Point& d, int64_t t) {
    constexpr int64_t kN = kPiecesPerSpan;
    return (b * (2 * kN * kN * kN) + (c - a) * (t * kN * kN) +
            (a * 2 - b * 5 + c * 4 - d) * (t * t * kN) + (b * 3 - a - c * 3 + d) * (t * t * t)) /
           (2 * kN * kN * kN);
}

}  // namespace

int64_t Piece::gap_to(const Point& mark) const {
    const Point edge = to - from;
    const int64_t whole = std::max<int64_t>(edge.squared(), 1);
    return (from + edge * std::clamp<int64_t>(dot(mark - from, edge), 0, whole) / whole - mark)
        .length();
}

std::vector<Piece> pieces_of(const GuideScene& guide, const std::vector<Point>& points) {
    std::vector<Piece> pieces;
    const int64_t count = std::ssize(points);
    const auto at = [&](int64_t index) {
        return points[guide.closed ? (index + count) % count
                                   : std::clamp<int64_t>(index, 0, count - 1)];
    };
    for (int64_t index = 0; index < count; ++index) {
        if (guide.kind == GuideScene::Kind::Points) {
            pieces.push_back({at(index), at(index)});
        } else if (!guide.closed && index + 1 == count) {
            break;
        } else if (!guide.smooth) {
            pieces.push_back({at(index), at(index + 1)});
        } else {
            const auto along = [&](int64_t t) {
                return on_spline(at(index - 1), at(index), at(index + 1), at(index + 2), t);
            };
            for (int64_t t = 0; t < kPiecesPerSpan; ++t) {
                pieces.push_back({along(t), along(t + 1)});
            }
        }
    }
    return pieces;
}

int add_pieces(std::span<const Piece> pieces, std::vector<int32_t>& table) {
    const auto first = static_cast<int>(table.size());
    int64_t before = 0;
    for (const auto& [from, to] : pieces) {
        const Point direction = (to - from).resized(kUnit);
        const int64_t length = (to - from).length();
        for (const int64_t number :
             {from.x, from.y, from.z, direction.x, direction.y, direction.z, length, before}) {
            table.push_back(static_cast<int32_t>(number));
        }
        before += length;
    }
    return first;
}

Result<int> add_nearby_lists(const Terrain& terrain, std::span<const Piece> pieces,
                             std::span<const int64_t> ranges, bool only_nearest,
                             std::vector<int32_t>& table) {
    const size_t first = table.size();
    table.resize(first + terrain.bricks.size() + 1,
                 static_cast<int32_t>(first + terrain.bricks.size() + 1));
    std::vector<int64_t> gaps(pieces.size());
    for (size_t brick = 1; brick < terrain.bricks.size(); ++brick) {
        const Point centre = (terrain.bricks[brick] + Point::all(2)) * kMarksPerCell;
        int64_t least = INT32_MAX;
        for (size_t index = 0; index < pieces.size(); ++index) {
            gaps[index] = pieces[index].gap_to(centre);
            least = only_nearest ? std::min(least, gaps[index]) : least;
        }
        for (size_t index = 0; index < pieces.size(); ++index) {
            if (gaps[index] <= std::min(ranges[index], least + kBrickReach) + kBrickReach) {
                table.push_back(static_cast<int32_t>(index));
            }
        }
        table[first + brick + 1] = static_cast<int32_t>(table.size());
        if (table.size() - first > kMaxListEntries) {
            return bad_input(
                "too much of the ground is in range of too many points; shorten the range");
        }
    }
    return static_cast<int>(first);
}

int add_flow_image(const Image& image, const Terrain& terrain, const FlockParams& world,
                   std::vector<int32_t>& table) {
    const auto first = static_cast<int>(table.size());
    const int columns = ((world.size_x - 1) >> kSightShift) + 1;
    const int rows = ((world.size_y - 1) >> kSightShift) + 1;
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < terrain.params.bricks_x << kBrickShift; ++column) {
            const Image::Pixel pixel =
                image.blended_at(std::min(column, columns - 1), columns, row, rows);
            // Both 127 and 128 are still.
            const auto part = [&](int channel) {
                return 128 + static_cast<int>((pixel[channel] - Image::kFull / 2) / 257 *
                                              int64_t{pixel[3]} / Image::kFull);
            };
            table.push_back(part(0) | part(1) << 8);
        }
    }
    return first;
}

}  // namespace throng
