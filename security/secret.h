// Key material that is wiped when it goes out of scope.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace throng {

void wipe(std::span<uint8_t> bytes);

template <size_t N>
struct Secret {
    std::array<uint8_t, N> bytes{};

    Secret() = default;
    explicit Secret(const std::array<uint8_t, N>& value) : bytes(value) {}
    Secret(const Secret&) = default;
    Secret& operator=(const Secret&) = default;
    ~Secret() { wipe(bytes); }

    uint8_t* data() { return bytes.data(); }
    const uint8_t* data() const { return bytes.data(); }
};

using SecretKey = Secret<32>;

}  // namespace throng
