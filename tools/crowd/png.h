// The pixels of a picture of a whole world, and their file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/crowd/rules/layout.h"

namespace throng {

struct Raster {
    /// Black, and 1,024 pixels on its longer side.
    static Raster over(const FlockParams& world);

    std::string as_png() const;

    double scale;  ///< Pixels to a unit of position.
    int width;
    int height;
    std::vector<uint8_t> pixels;  ///< Red, green and blue, from the north-west.
};

}  // namespace throng
