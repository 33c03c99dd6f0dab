// Pictures that people paint: maps of labels, heights and flows.
#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include "shared/bytes.h"
#include "shared/result.h"

namespace throng {

struct Image {
    static constexpr int kMaxSide = 4096;
    static constexpr size_t kMaxFileBytes = size_t{160} << 20;
    static constexpr int kFull = 65535;

    /// Red, green, blue and alpha. A channel of 8 bits is multiplied by 257.
    using Pixel = std::array<uint16_t, 4>;

    /// From the bytes of a PNG or a BMP.
    static Result<Image> decode(ByteView file);
    static Result<Image> load(const std::filesystem::path& path);

    /// Rows count from the bottom, which a scene takes as south.
    const Pixel& at(int64_t column, int64_t row) const {
        return pixels[(height - 1 - row) * width + column];
    }

    /// Blends between pixels, with the image stretched over that many columns and rows so that the
    /// outermost of both coincide.
    Pixel blended_at(int64_t column, int64_t columns, int64_t row, int64_t rows) const;

    int width = 0;
    int height = 0;
    std::vector<Pixel> pixels;  ///< From the top left.
};

/// Exact for greys.
inline int brightness_of(const Image::Pixel& pixel) {
    return (pixel[0] + pixel[1] + pixel[2]) / 3;
}

}  // namespace throng
