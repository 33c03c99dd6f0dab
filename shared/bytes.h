// Byte strings, hex, and the little-endian reader and writer behind our fixed binary layouts.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace throng {

using Bytes = std::vector<uint8_t>;
using ByteView = std::span<const uint8_t>;

inline ByteView bytes_of(std::string_view text) {
    return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

inline std::string string_of(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Empty unless `bytes` has exactly N bytes.
template <size_t N>
std::optional<std::array<uint8_t, N>> array_of(ByteView bytes) {
    if (bytes.size() != N) {
        return std::nullopt;
    }
    std::array<uint8_t, N> array{};
    std::copy(bytes.begin(), bytes.end(), array.begin());
    return array;
}

std::string to_hex(ByteView bytes);
std::string to_hex(uint64_t value);

/// Takes either letter case.
std::optional<Bytes> from_hex(std::string_view hex);

class ByteWriter {
public:
    /// Appends the low `width` bytes of `value`.
    ByteWriter& number(uint64_t value, size_t width) {
        for (size_t i = 0; i < width; ++i) {
            bytes_.push_back(static_cast<uint8_t>(value >> (8 * i)));
        }
        return *this;
    }

    ByteWriter& append(ByteView bytes) {
        bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
        return *this;
    }

    void reserve(size_t size) { bytes_.reserve(size); }
    void clear() { bytes_.clear(); }

    ByteView view() const { return bytes_; }
    Bytes take() { return std::move(bytes_); }

private:
    Bytes bytes_;
};

/// Reading past the end yields zeros and clears ok(), so a parser checks once, at its end.
class ByteReader {
public:
    explicit ByteReader(ByteView bytes) : rest_(bytes) {}

    ByteView take(size_t size) {
        if (size > rest_.size()) {
            ok_ = false;
            rest_ = {};
            return {};
        }
        const ByteView taken = rest_.first(size);
        rest_ = rest_.subspan(size);
        return taken;
    }

    template <typename T>
    T number(size_t width = sizeof(T)) {
        uint64_t value = 0;
        int shift = 0;
        for (const uint8_t byte : take(width)) {
            value |= uint64_t{byte} << shift;
            shift += 8;
        }
        return static_cast<T>(value);
    }

    template <size_t N>
    std::array<uint8_t, N> array() {
        return array_of<N>(take(N)).value_or(std::array<uint8_t, N>{});
    }

    ByteView rest() const { return rest_; }
    bool ok() const { return ok_; }
    /// Whether every byte was read, and no more.
    bool finished() const { return ok_ && rest_.empty(); }

private:
    ByteView rest_;
    bool ok_ = true;
};

}  // namespace throng
