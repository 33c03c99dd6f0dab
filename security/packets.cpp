#include "security/packets.h"

namespace throng {
namespace {

constexpr std::string_view kMagic = "THRONG";

}  // namespace

std::optional<Packet> Packet::decode(ByteView datagram) {
    ByteReader reader(datagram);
    const Packet packet{
        .type = std::min(reader.number<PacketType>(), PacketType::Sealed),
        .session = reader.number<SessionId>(kSessionIdSize),
        .body = reader.rest(),
    };
    if (!reader.ok() || datagram.size() > kMaxDatagramSize) {
        return std::nullopt;
    }
    return packet;
}

ByteWriter Packet::start(PacketType type, SessionId session) {
    ByteWriter writer;
    writer.number(raw(type), 1).number(raw(session), kSessionIdSize);
    return writer;
}

std::optional<Hello> Hello::decode(const Packet& packet) {
    ByteReader reader(packet.body);
    const std::string magic = string_of(reader.take(kMagic.size()));
    const Hello hello{
        .session = packet.session,
        .version = reader.number<uint16_t>(),
        .ephemeral = reader.array<32>(),
        .cookie = reader.array<16>(),
    };
    if (magic != kMagic || 1 + kSessionIdSize + packet.body.size() < kSize) {
        return std::nullopt;
    }
    return hello;
}

Bytes Hello::encode() const {
    Bytes datagram = Packet::start(PacketType::Hello, session)
                         .append(bytes_of(kMagic))
                         .number(version, 2)
                         .append(ephemeral)
                         .append(cookie)
                         .take();
    datagram.resize(kSize);
    return datagram;
}

Bytes Hello::prologue() const {
    return ByteWriter()
        .append(bytes_of(kMagic))
        .number(version, 2)
        .number(raw(session), kSessionIdSize)
        .take();
}

}  // namespace throng
