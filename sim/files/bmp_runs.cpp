#include "sim/files/bmp_runs.h"

namespace throng {
namespace {

// Places in the file's headers.
constexpr size_t kPixelsAt = 10;
constexpr size_t kInfoSizeAt = 14;
constexpr size_t kWidthAt = 18;
constexpr size_t kHeightAt = 22;
constexpr size_t kBitsAt = 28;
constexpr size_t kCompressionAt = 30;
constexpr size_t kHeadersSize = 54;

constexpr uint32_t kRunsOfBytes = 1;
constexpr uint32_t kRunsOfNibbles = 2;

/// What follows a run length of zero. Anything higher is a number of pixels given one by one.
enum Escape : uint8_t { EndOfRow, EndOfPicture, Jump };

uint32_t field_at(ByteView file, size_t at) {
    return ByteReader(file.subspan(at)).number<uint32_t>();
}

class Canvas {
public:
    Canvas(std::span<uint8_t> pixels, size_t stride, bool nibbles)
        : pixels_(pixels), stride_(stride), nibbles_(nibbles) {}

    /// Whether the picture was whole.
    bool paint(ByteReader runs) {
        while (runs.ok()) {
            const auto length = runs.number<uint8_t>();
            const auto value = runs.number<uint8_t>();
            if (length > 0) {
                put(length, {&value, 1});
            } else if (value == EndOfPicture) {
                return true;
            } else if (value == EndOfRow) {
                x_ = 0;
                ++y_;
            } else if (value == Jump) {
                x_ += runs.number<uint8_t>();
                y_ += runs.number<uint8_t>();
            } else {
                const size_t bytes = nibbles_ ? (value + 1) / 2 : value;
                put(value, runs.take(bytes + bytes % 2));
            }
        }
        return false;
    }

private:
    /// Repeats `bytes` as needed, and drops what lies outside the picture.
    void put(size_t count, ByteView bytes) {
        const bool inside = !bytes.empty() && y_ < pixels_.size() / stride_;
        for (size_t index = 0; inside && index < count && x_ + index < stride_; ++index) {
            const uint8_t byte = bytes[(nibbles_ ? index / 2 : index) % bytes.size()];
            pixels_[y_ * stride_ + x_ + index] =
                nibbles_ ? byte >> (index % 2 == 0 ? 4 : 0) & 15 : byte;
        }
        x_ += count;
    }

    std::span<uint8_t> pixels_;
    size_t stride_;
    bool nibbles_;
    size_t x_ = 0;
    size_t y_ = 0;
};

}  // namespace

bool is_run_length_bmp(ByteView file) {
    return file.size() >= kHeadersSize && string_of(file.first(2)) == "BM" &&
           field_at(file, kInfoSizeAt) >= kHeadersSize - kInfoSizeAt &&
           (field_at(file, kCompressionAt) == kRunsOfBytes ||
            field_at(file, kCompressionAt) == kRunsOfNibbles);
}

Result<Bytes> expand_run_length_bmp(ByteView file, int max_side) {
    const size_t start = field_at(file, kPixelsAt);
    const size_t width = field_at(file, kWidthAt);
    const size_t height = field_at(file, kHeightAt);
    if (std::min(width, height) == 0 || std::max(width, height) > static_cast<size_t>(max_side)) {
        return bad_input("it has {} by {} pixels, and the limit is {} each way", width, height,
                         max_side);
    }
    if (start < kHeadersSize || start > file.size()) {
        return bad_input("it is damaged: its pixels are missing");
    }
    const size_t stride = (width + 3) / 4 * 4;
    Bytes plain = ByteWriter().append(file.first(start)).take();
    plain[kBitsAt] = 8;
    plain[kCompressionAt] = 0;
    plain.resize(start + stride * height);
    Canvas canvas(std::span<uint8_t>(plain).subspan(start), stride,
                  field_at(file, kCompressionAt) == kRunsOfNibbles);
    if (!canvas.paint(ByteReader(file.subspan(start)))) {
        return bad_input("it is damaged: its pixels end early");
    }
    return plain;
}

}  // namespace throng
