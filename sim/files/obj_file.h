// The surface in a Wavefront OBJ file. Normals, textures and materials are not needed, and so may
// be absent or point at missing files.
#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include "shared/result.h"

namespace throng {

struct ObjFile {
    static constexpr size_t kMaxFileBytes = size_t{256} << 20;
    static constexpr size_t kMaxTriangles = 2000000;
    static constexpr size_t kMaxCorners = 1024;  ///< Of one face.

    /// Errors give `source` and the line.
    static Result<ObjFile> parse(std::string_view bytes, const std::string& source);
    static Result<ObjFile> load(const std::filesystem::path& path);

    /// As the file has them, finite. Some may belong to no triangle.
    std::vector<std::array<double, 3>> vertices;
    std::vector<std::array<uint32_t, 3>> triangles;  ///< At least one.
};

}  // namespace throng
