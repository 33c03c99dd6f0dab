#include "sim/scene/terrain_reader.h"

#include "shared/trigonometry.h"
#include "sim/files/image.h"
#include "sim/files/obj_file.h"
#include "sim/scene/scene_values.h"

namespace throng {
namespace {

constexpr size_t kMaxSolids = 1024;
constexpr size_t kMaxFiles = 64;
constexpr int kMaxHeightSamples = 1000;
/// Room for an agent to walk around or over something.
constexpr int kRoomCells = 4;

enum class Shape { Plane, Box, Sphere, Cylinder, Hills };

/// Reads [[ground]], [[obstacle]] and [[soft]] tables.
class SolidReader {
public:
    SolidReader(const std::filesystem::path& folder, const FlockScene& scene)
        : folder_(folder), world_(Point::of(scene.size)), cell_(scene.sight.raw()) {}

    Result<TriangleMesh> read(TomlTable& table) {
        const int sources = table.has("shape") + table.has("mesh") + table.has("heights");
        const std::vector<double> size = table.numbers("size", 1, 3, 0, kMaxSceneLength);
        const std::vector<double> at = table.numbers("at", 2, 3, -kMaxSceneLength, kMaxSceneLength);
        const Fixed turn = read_fixed(table, "turn", 0, -360, 360);
        if (sources != 1) {
            table.reject("shape", "a solid needs one of 'shape', 'mesh' and 'heights'");
            return TriangleMesh();
        }
        if (!table.has("shape") && ++files_ > kMaxFiles) {
            return bad_input("a terrain is made of at most {} files", kMaxFiles);
        }
        auto mesh = table.has("mesh")      ? read_mesh(table, size)
                    : table.has("heights") ? read_heights(table, size)
                                           : read_shape(table, size);
        THRONG_TRY(mesh);
        const Point middle = table.has("scale") ? Point{} : Point{world_.x / 2, world_.y / 2, 0};
        mesh->place(turn_of(turn), at.empty() ? middle : point_from(at, {}));
        if ((triangles_ += mesh->triangles.size()) > 2 * ObjFile::kMaxTriangles) {
            return bad_input("a terrain has at most {} triangles", 2 * ObjFile::kMaxTriangles);
        }
        return mesh;
    }

    TriangleMesh floor() const {
        TriangleMesh mesh = plane_mesh();
        mesh.stretch(kShapeBox, world_);
        mesh.place(0, {world_.x / 2, world_.y / 2, 0});
        return mesh;
    }

private:
    static constexpr Box kShapeBox{{}, Point::all(kShapeSide)};

    /// What `metres` lacks comes from `rest`.
    static Point point_from(const std::vector<double>& metres, const Point& rest) {
        const auto along = [&](size_t axis) {
            return axis < metres.size() ? nearest_fixed(metres[axis]).raw()
                                        : rest[static_cast<int>(axis)];
        };
        return {along(0), along(1), along(2)};
    }

    /// Sheets cover the world unless they say otherwise, and a single size is their height.
    Point size_of_sheet(const std::vector<double>& size) const {
        const Point usual{world_.x, world_.y, std::min(world_.x, world_.y) / 10};
        return size.size() == 1 ? Point{usual.x, usual.y, nearest_fixed(size[0]).raw()}
                                : point_from(size, usual);
    }

    Result<TriangleMesh> read_shape(TomlTable& table, const std::vector<double>& sizes) const {
        const auto shape = static_cast<Shape>(
            table.choice("shape", {"plane", "box", "sphere", "cylinder", "hills"}, 0));
        const bool sheet = shape == Shape::Plane || shape == Shape::Hills;
        if (!sheet) {
            table.require("size");
        }
        const int64_t first = sizes.empty() ? 0 : nearest_fixed(sizes[0]).raw();
        const Point size = sheet ? size_of_sheet(sizes) : point_from(sizes, Point::all(first));
        TriangleMesh mesh;
        if (shape == Shape::Hills) {
            const int64_t apart = read_fixed(table, "spacing", 20, 0.01, kMaxSceneLength).raw();
            const auto hills = [&](int64_t side) {
                return static_cast<int>(std::clamp<int64_t>(side / apart, 1, 100));
            };
            mesh = hills_mesh(hills(size.x), hills(size.y), table.integer("seed", 1, 0, INT64_MAX));
        } else {
            constexpr std::array kMakers{plane_mesh, box_mesh, sphere_mesh, cylinder_mesh};
            mesh = kMakers[static_cast<size_t>(shape)]();
        }
        mesh.stretch(kShapeBox, size);
        return mesh;
    }

    Result<TriangleMesh> read_heights(TomlTable& table, const std::vector<double>& sizes) const {
        const auto image = Image::load(folder_ / table.text("heights"));
        THRONG_TRY(image);
        const Point size = size_of_sheet(sizes);
        const auto samples = [&](int64_t side) {
            return static_cast<int>(std::min<int64_t>(side / cell_ + 1, kMaxHeightSamples));
        };
        TriangleMesh mesh = height_mesh(*image, samples(size.x), samples(size.y));
        mesh.stretch(kShapeBox, size);
        return mesh;
    }

    Result<TriangleMesh> read_mesh(TomlTable& table, const std::vector<double>& sizes) const {
        const bool y_is_up = table.choice("up", {"y", "z"}, 0) == 0;
        const double scale = table.number("scale", 1, 1e-9, 1e9);
        if (table.has("scale")) {
            refuse_keys(table, {"size"}, "and 'scale' both say how large it is; give one");
        }
        const auto file = ObjFile::load(folder_ / table.text("mesh"));
        THRONG_TRY(file);
        if (table.has("scale")) {
            return mesh_of(*file, y_is_up, scale);
        }
        TriangleMesh mesh = normalised_mesh_of(*file, y_is_up);
        const Box bounds = mesh.bounds();
        const Point own = upper_of(bounds.size(), Point::all(1));
        const Point room = upper_of(world_ - Point::all(2 * kRoomCells * cell_), world_ / 2);
        const int64_t longest =
            !sizes.empty() ? nearest_fixed(sizes[0]).raw()
                           : std::min({room.x * kShapeSide / own.x, room.y * kShapeSide / own.y,
                                       std::max(room.x, room.y)});
        const Point in_proportion = own * longest / kShapeSide;
        mesh.stretch(bounds, sizes.size() > 1 ? point_from(sizes, in_proportion) : in_proportion);
        return mesh;
    }

    const std::filesystem::path& folder_;
    Point world_;
    int64_t cell_;
    size_t files_ = 0;
    size_t triangles_ = 0;
};

}  // namespace

Result<TerrainShapes> read_terrain(TomlTable& file, const std::filesystem::path& folder,
                                   const FlockScene& scene) {
    SolidReader reader(folder, scene);
    TerrainShapes shapes;
    for (const std::string key : {"ground", "obstacle", "soft"}) {
        std::vector<TomlTable> tables = file.tables(key);
        const size_t most = key == "soft" ? kMaxSoftBoxes : kMaxSolids;
        if (tables.size() > most) {
            file.reject(key, fmt::format("a scene has at most {} [[{}]] tables", most, key));
            continue;
        }
        for (TomlTable& table : tables) {
            auto mesh = reader.read(table);
            THRONG_TRY(mesh);
            if (key != "soft") {
                (key == "ground" ? shapes.ground : shapes.obstacles).append(*mesh);
            } else if (mesh->is_closed()) {
                shapes.soft.push_back(std::move(*mesh));
            } else {
                table.reject(
                    table.has("mesh")    ? "mesh"
                    : table.has("shape") ? "shape"
                                         : "heights",
                    "soft ground must be a closed volume, and this surface has open edges");
            }
        }
    }
    if (shapes.ground.triangles.empty()) {
        shapes.ground = reader.floor();
    }
    return shapes;
}

Fixed height_over(const TerrainShapes& shapes, Fixed cell) {
    int64_t top = shapes.ground.bounds().high.z;
    for (const TriangleMesh& mesh : shapes.soft) {
        top = std::max(top, mesh.bounds().high.z);
    }
    return Fixed::from_raw(std::clamp<int64_t>(top, 0, nearest_fixed(kMaxSceneLength).raw())) +
           cell * kRoomCells;
}

}  // namespace throng
