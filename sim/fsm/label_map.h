// The world map of state machines: a label for each place, painted in an image.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "sim/files/image.h"

namespace throng {

constexpr size_t kMaxLabels = 16;

struct Label {
    std::string name;
    std::array<uint8_t, 3> colour{};
};

struct LabelMap {
    /// Equal strips from west to east.
    static LabelMap strips(size_t labels);
    /// A pixel takes the label of the nearest colour, if that is
    /// close; a transparent one takes the first label.
    static Result<LabelMap> paint(const Image& image, const std::vector<Label>& labels);

    /// With the map stretched over that many cells. Rows count from the south.
    int label_at(int column, int columns, int row, int rows) const {
        const auto stretched = [](int64_t index, int64_t count, int64_t size) {
            return (2 * index + 1) * size / (2 * count);
        };
        return pixels[(height - 1 - stretched(row, rows, height)) * width +
                      stretched(column, columns, width)];
    }

    int width = 1;
    int height = 1;
    std::vector<uint8_t> pixels{0};  ///< From the top left.
};

}  // namespace throng
