// The layout of Throng's datagrams, as docs/protocol.md gives it. Each starts with a type byte and
// a session id: the sender's in a Hello, the receiver's in all others.
#pragma once

#include <optional>

#include "security/certificate.h"

namespace throng {

constexpr uint16_t kProtocolVersion = 2;
/// Servers take calls in every version from this one on. Peers take only their own.
constexpr uint16_t kFirstProtocolVersion = 1;

/// What fits the smallest IPv6 path (1,280 bytes) after the IP and UDP headers.
constexpr size_t kMaxDatagramSize = 1232;

/// 24 random bits by which a host finds a session, wherever its datagrams come from.
enum class SessionId : uint32_t {};
constexpr size_t kSessionIdSize = 3;

enum class PacketType : uint8_t {
    Hello = 1,
    Reply = 2,
    Finish = 3,
    Cookie = 4,
    WrongVersion = 5,
    Punch = 6,      ///< Opens the sender's NAT; the receiver ignores it.
    Sealed = 0x80,  ///< And every type byte above it.
};

struct Packet {
    PacketType type{};
    SessionId session{};
    ByteView body;

    static std::optional<Packet> decode(ByteView datagram);
    static ByteWriter start(PacketType type, SessionId session);
};

using Cookie = std::array<uint8_t, 16>;

struct Hello {
    /// Padded to be longer than any answer, so that a forged sender gains nothing.
    static constexpr size_t kSize = 300;

    SessionId session{};
    uint16_t version = kProtocolVersion;
    PublicKey ephemeral{};
    Cookie cookie{};

    static std::optional<Hello> decode(const Packet& packet);
    Bytes encode() const;

    /// Unauthenticated answers repeat these bytes, which only a host on the path can know.
    ByteView echo() const { return ByteView(ephemeral).first(8); }

    /// Binds the version and the session id into the handshake.
    Bytes prologue() const;
};

}  // namespace throng
