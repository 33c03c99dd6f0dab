#include "shared/bytes.h"

#include <fmt/core.h>
#include <sodium.h>

namespace throng {

std::string to_hex(ByteView bytes) {
    std::string hex(bytes.size() * 2 + 1, '\0');
    sodium_bin2hex(hex.data(), hex.size(), bytes.data(), bytes.size());
    hex.pop_back();
    return hex;
}

std::string to_hex(uint64_t value) {
    return fmt::format("{:016x}", value);
}

std::optional<Bytes> from_hex(std::string_view hex) {
    Bytes bytes(hex.size() / 2);
    if (!hex.empty() &&
        (bytes.empty() || sodium_hex2bin(bytes.data(), bytes.size(), hex.data(), hex.size(),
                                         nullptr, nullptr, nullptr) != 0)) {
        return std::nullopt;
    }
    return bytes;
}

}  // namespace throng
