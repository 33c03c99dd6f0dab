#include "support/pictures.h"

#include <zlib.h>

namespace throng {
namespace {

std::string big_endian(uint64_t value, int bytes) {
    std::string text;
    while (bytes-- > 0) {
        text += static_cast<char>(value >> (8 * bytes));
    }
    return text;
}

std::string chunk(const std::string& kind, const std::string& content) {
    const std::string both = kind + content;
    return big_endian(content.size(), 4) + both +
           big_endian(crc32(0, bytes_of(both).data(), both.size()), 4);
}

}  // namespace

std::string png_of(int width, int height, const std::function<Image::Pixel(int, int)>& paint) {
    std::string rows;
    for (int row = 0; row < height; ++row) {
        rows += '\0';
        for (int column = 0; column < width; ++column) {
            for (const uint16_t channel : paint(column, row)) {
                rows += big_endian(channel, 2);
            }
        }
    }
    uLongf size = compressBound(rows.size());
    Bytes packed(size);
    compress(packed.data(), &size, bytes_of(rows).data(), rows.size());
    packed.resize(size);
    return "\x89PNG\r\n\x1a\n" +
           chunk("IHDR",
                 big_endian(width, 4) + big_endian(height, 4) + big_endian(0x1006000000, 5)) +
           chunk("IDAT", string_of(packed)) + chunk("IEND", "");
}

}  // namespace throng
