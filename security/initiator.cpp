#include "security/initiator.h"

namespace throng {

Initiator::Initiator(const Identity& identity, const std::optional<Certificate>& certificate,
                     SessionId local_id, const SecretKey& ephemeral, uint16_t version)
    : hello_{.session = local_id, .version = version},
      certificate_(certificate ? certificate->encode() : Bytes()),
      noise_(hello_.prologue(), identity.exchange_keys(), ExchangeKeys(ephemeral)) {
    hello_.ephemeral = *array_of<32>(noise_.write_first({}));
}

Bytes Initiator::hello(const Cookie& cookie) const {
    Hello hello = hello_;
    hello.cookie = cookie;
    return hello.encode();
}

std::optional<Cookie> Initiator::read_cookie(const Packet& packet) const {
    const auto reader = after_echo(packet);
    return reader ? array_of<16>(reader->rest()) : std::nullopt;
}

std::optional<uint16_t> Initiator::read_wrong_version(const Packet& packet) const {
    auto reader = after_echo(packet);
    if (!reader || reader->rest().size() < 2) {
        return std::nullopt;
    }
    return reader->number<uint16_t>();
}

std::optional<Initiator::Answer> Initiator::read_reply(const Packet& packet) const {
    NoiseHandshake noise = noise_;
    const auto payload = noise.read_second(packet.body);
    if (!payload) {
        return std::nullopt;
    }
    ByteReader reader(*payload);
    const auto remote_id = reader.number<SessionId>(kSessionIdSize);
    const auto credentials = Credentials::from_handshake(noise.remote_static(), reader.rest());
    const auto third = noise.write_third(certificate_);
    if (!reader.ok() || !credentials || !third) {
        return std::nullopt;
    }
    return Answer{*credentials, remote_id, noise.split(),
                  Packet::start(PacketType::Finish, remote_id).append(*third).take()};
}

std::optional<ByteReader> Initiator::after_echo(const Packet& packet) const {
    ByteReader reader(packet.body);
    const ByteView expected = hello_.echo();
    const ByteView echo = reader.take(expected.size());
    if (!std::equal(echo.begin(), echo.end(), expected.begin(), expected.end())) {
        return std::nullopt;
    }
    return reader;
}

}  // namespace throng
