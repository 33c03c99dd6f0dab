#include "sim/fsm/label_map.h"

#include <algorithm>
#include <numeric>

namespace throng {
namespace {

/// Smooth brushes blend two labels along their border, and grey is this far from black and white. A
/// colour beyond that is a forgotten label.
constexpr int kMaxColourDistance = 222;

int squared_distance(const uint8_t* pixel, const Label& label) {
    int sum = 0;
    for (size_t channel = 0; channel < label.colour.size(); ++channel) {
        sum += (pixel[channel] - label.colour[channel]) * (pixel[channel] - label.colour[channel]);
    }
    return sum;
}

}  // namespace

LabelMap LabelMap::strips(size_t labels) {
    LabelMap map{static_cast<int>(labels), 1, std::vector<uint8_t>(labels)};
    std::iota(map.pixels.begin(), map.pixels.end(), 0);
    return map;
}

Result<LabelMap> LabelMap::paint(const Image& image, const std::vector<Label>& labels) {
    LabelMap map{image.width, image.height, std::vector<uint8_t>(image.pixels.size())};
    for (size_t index = 0; index < map.pixels.size(); ++index) {
        std::array<uint8_t, 4> bytes{};
        std::transform(image.pixels[index].begin(), image.pixels[index].end(), bytes.begin(),
                       [](uint16_t channel) { return channel >> 8; });
        const uint8_t* pixel = bytes.data();
        const auto nearest =
            std::min_element(labels.begin(), labels.end(), [pixel](const Label& a, const Label& b) {
                return squared_distance(pixel, a) < squared_distance(pixel, b);
            });
        if (pixel[3] < 128) {
            continue;
        }
        if (squared_distance(pixel, *nearest) > kMaxColourDistance * kMaxColourDistance) {
            return bad_input("its pixel ({}, {}) has the colour #{}, which is near no label's",
                             index % map.width, index / map.width, to_hex({pixel, 3}));
        }
        map.pixels[index] = static_cast<uint8_t>(nearest - labels.begin());
    }
    return map;
}

}  // namespace throng
