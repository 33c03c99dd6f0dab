#include "tools/crowd/png.h"

#include <stb_image_write.h>

#include <algorithm>

namespace throng {

Raster Raster::over(const FlockParams& world) {
    const double scale = 1024.0 / std::max(world.size_x, world.size_y);
    const int width = static_cast<int>((world.size_x - 1) * scale) + 1;
    const int height = static_cast<int>((world.size_y - 1) * scale) + 1;
    return {scale, width, height, std::vector<uint8_t>(size_t{3} * width * height)};
}

std::string Raster::as_png() const {
    std::string png;
    stbi_write_png_to_func(
        [](void* target, void* data, int size) {
            static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
        },
        &png, width, height, 3, pixels.data(), width * 3);
    return png;
}

}  // namespace throng
