#include "sim/files/image.h"

#include <stb_image.h>

#include <cstring>
#include <memory>

#include "shared/files.h"
#include "sim/files/bmp_runs.h"

namespace throng {

Result<Image> Image::decode(ByteView file) {
    const std::string start = string_of(file.first(std::min<size_t>(file.size(), 4)));
    if (start != "\x89PNG" && !start.starts_with("BM")) {
        return bad_input("it is neither a PNG nor a BMP");
    }
    // stb_image would fill in the rest with zeros.
    if (ByteReader header(file.subspan(2));
        start.starts_with("BM") && (header.number<uint32_t>() > file.size() || !header.ok())) {
        return bad_input("it is damaged: it is shorter than its header says");
    }
    Bytes expanded;
    if (is_run_length_bmp(file)) {
        auto plain = expand_run_length_bmp(file, kMaxSide);
        THRONG_TRY(plain);
        expanded = std::move(*plain);
        file = expanded;
    }
    const auto size = static_cast<int>(file.size());
    Image image;
    int channels = 0;
    if (stbi_info_from_memory(file.data(), size, &image.width, &image.height, &channels) != 0 &&
        std::max(std::abs(image.width), std::abs(image.height)) > kMaxSide) {
        return bad_input("it has {} by {} pixels, and the limit is {} each way", image.width,
                         std::abs(image.height), kMaxSide);
    }
    const std::unique_ptr<uint16_t, decltype(&stbi_image_free)> colours(
        stbi_load_16_from_memory(file.data(), size, &image.width, &image.height, &channels, 4),
        &stbi_image_free);
    if (!colours || image.width < 1 || image.height < 1) {
        const char* reason = stbi_failure_reason();
        return bad_input("it is damaged, or of a kind that cannot be read ({}); save it as a PNG",
                         reason != nullptr ? reason : "no pixels");
    }
    image.pixels.resize(size_t{1} * image.width * image.height);
    std::memcpy(image.pixels.data(), colours.get(), image.pixels.size() * sizeof(Pixel));
    return image;
}

Result<Image> Image::load(const std::filesystem::path& path) {
    const auto bytes = read_file(path, kMaxFileBytes);
    THRONG_TRY(bytes);
    auto image = decode(bytes_of(*bytes));
    return image ? std::move(image) : image.error().within(path.string());
}

Image::Pixel Image::blended_at(int64_t column, int64_t columns, int64_t row, int64_t rows) const {
    constexpr int64_t kOne = 1 << 16;
    const int64_t x = column * (width - 1) * kOne / std::max<int64_t>(columns - 1, 1);
    const int64_t y = row * (height - 1) * kOne / std::max<int64_t>(rows - 1, 1);
    Pixel blend{};
    for (size_t channel = 0; channel < blend.size(); ++channel) {
        const auto along = [&](int64_t line) {
            return at(x / kOne, line)[channel] * (kOne - x % kOne) +
                   at((x + kOne - 1) / kOne, line)[channel] * (x % kOne);
        };
        const int64_t sum =
            along(y / kOne) * (kOne - y % kOne) + along((y + kOne - 1) / kOne) * (y % kOne);
        blend[channel] = static_cast<uint16_t>((sum + kOne * kOne / 2) / (kOne * kOne));
    }
    return blend;
}

}  // namespace throng
