// An IPv4 or IPv6 address with a UDP port.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>

#include "shared/bytes.h"

namespace throng {

struct Address {
    /// IPv4 addresses are held in their mapped form, ::ffff:a.b.c.d.
    using Host = std::array<uint8_t, 16>;

    Host host{};
    uint16_t port = 0;

    static Address v4(uint8_t a, uint8_t b, uint8_t c, uint8_t d, uint16_t port);

    /// The wire form: 4 or 16 host bytes, then the port, little-endian.
    static std::optional<Address> decode(ByteView bytes);
    Bytes encode() const;

    bool is_v4() const;
    bool is_unspecified() const;
    bool is_loopback() const;
    /// RFC 1918, carrier-grade NAT and unique local addresses.
    bool is_private() const;
    /// Whether one host can have it: not unspecified, link-local, multicast or broadcast.
    bool is_unicast() const;

    /// What limits per address count by: an IPv4 host, or the /64 that an IPv6 subscriber owns.
    Host subscriber() const;

    std::string to_string() const;

    friend bool operator==(const Address&, const Address&) = default;
    friend auto operator<=>(const Address&, const Address&) = default;
};

}  // namespace throng
