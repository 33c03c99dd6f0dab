#include "shared/runtime/address.h"

#include <arpa/inet.h>
#include <fmt/core.h>

namespace throng {
namespace {

constexpr size_t kV4Offset = 12;

}  // namespace

Address Address::v4(uint8_t a, uint8_t b, uint8_t c, uint8_t d, uint16_t port) {
    return {{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff, a, b, c, d}, port};
}

std::optional<Address> Address::decode(ByteView bytes) {
    if (bytes.size() != 6 && bytes.size() != 18) {
        return std::nullopt;
    }
    Address address = v4(0, 0, 0, 0, 0);
    ByteReader reader(bytes);
    const ByteView host_bytes = reader.take(bytes.size() - 2);
    std::copy_backward(host_bytes.begin(), host_bytes.end(), address.host.end());
    address.port = reader.number<uint16_t>();
    return address;
}

Bytes Address::encode() const {
    return ByteWriter()
        .append(ByteView(host).subspan(is_v4() ? kV4Offset : 0))
        .number(port, 2)
        .take();
}

bool Address::is_v4() const {
    return std::equal(host.begin(), host.begin() + kV4Offset, v4(0, 0, 0, 0, 0).host.begin());
}

bool Address::is_unspecified() const {
    return host == Host{} || host == v4(0, 0, 0, 0, 0).host;
}

bool Address::is_loopback() const {
    return is_v4() ? host[kV4Offset] == 127
                   : host == Host{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1};
}

bool Address::is_private() const {
    if (!is_v4()) {
        return (host[0] & 0xfe) == 0xfc;
    }
    const uint8_t a = host[kV4Offset];
    const uint8_t b = host[kV4Offset + 1];
    return a == 10 || (a == 172 && (b & 0xf0) == 16) || (a == 192 && b == 168) ||
           (a == 100 && (b & 0xc0) == 64);
}

bool Address::is_unicast() const {
    if (!is_v4()) {
        const bool link_local = host[0] == 0xfe && (host[1] & 0xc0) == 0x80;
        return !is_unspecified() && host[0] != 0xff && !link_local;
    }
    const uint8_t a = host[kV4Offset];
    return a != 0 && a < 224 && !(a == 169 && host[kV4Offset + 1] == 254);
}

Address::Host Address::subscriber() const {
    Host prefix = host;
    if (!is_v4()) {
        std::fill(prefix.begin() + 8, prefix.end(), 0);
    }
    return prefix;
}

std::string Address::to_string() const {
    std::array<char, INET6_ADDRSTRLEN> text{};
    if (is_v4()) {
        inet_ntop(AF_INET, &host[kV4Offset], text.data(), text.size());
        return fmt::format("{}:{}", text.data(), port);
    }
    inet_ntop(AF_INET6, host.data(), text.data(), text.size());
    return fmt::format("[{}]:{}", text.data(), port);
}

}  // namespace throng
