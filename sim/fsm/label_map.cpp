#include "sim/fsm/label_map.h"

#include <stb_image.h>

#include <memory>
#include <numeric>

#include "sim/fsm/bmp_runs.h"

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

Result<LabelMap> LabelMap::decode(ByteView image, const std::vector<Label>& labels) {
    const std::string start = string_of(image.first(std::min<size_t>(image.size(), 4)));
    if (start != "\x89PNG" && !start.starts_with("BM")) {
        return bad_input("it is neither a PNG nor a BMP");
    }
    // stb_image would fill in the rest with zeros.
    if (ByteReader header(image.subspan(2));
        start.starts_with("BM") && (header.number<uint32_t>() > image.size() || !header.ok())) {
        return bad_input("it is damaged: it is shorter than its header says");
    }
    Bytes expanded;
    if (is_run_length_bmp(image)) {
        auto plain = expand_run_length_bmp(image, kMaxSide);
        THRONG_TRY(plain);
        expanded = std::move(*plain);
        image = expanded;
    }
    const auto size = static_cast<int>(image.size());
    LabelMap map;
    int channels = 0;
    if (stbi_info_from_memory(image.data(), size, &map.width, &map.height, &channels) != 0 &&
        std::max(std::abs(map.width), std::abs(map.height)) > kMaxSide) {
        return bad_input("it has {} by {} pixels, and the limit is {} each way", map.width,
                         map.height, kMaxSide);
    }
    const std::unique_ptr<uint8_t, decltype(&stbi_image_free)> colours(
        stbi_load_from_memory(image.data(), size, &map.width, &map.height, &channels, 4),
        &stbi_image_free);
    if (!colours || map.width < 1 || map.height < 1) {
        const char* reason = stbi_failure_reason();
        return bad_input("it is damaged, or of a kind that cannot be read ({}); save it as a PNG",
                         reason != nullptr ? reason : "no pixels");
    }
    map.pixels.assign(size_t{1} * map.width * map.height, 0);
    for (size_t index = 0; index < map.pixels.size(); ++index) {
        const uint8_t* pixel = colours.get() + 4 * index;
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
