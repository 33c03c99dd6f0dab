#include "security/responder.h"

namespace throng {

Responder::Responder(Runtime& runtime, const Identity& identity,
                     std::function<SessionId()> unused_id)
    : runtime_(runtime),
      identity_(identity),
      unused_id_(std::move(unused_id)),
      cookies_(SecretKey(runtime.random_bytes<32>())) {}

std::optional<Bytes> Responder::answer_hello(const Packet& packet, const Origin& origin,
                                             const Certificate& own_certificate,
                                             uint16_t oldest_version) {
    const auto hello = Hello::decode(packet);
    if (!hello) {
        return std::nullopt;
    }
    if (hello->version < oldest_version || hello->version > kProtocolVersion) {
        return Packet::start(PacketType::WrongVersion, hello->session)
            .append(hello->echo())
            .number(kProtocolVersion, 2)
            .take();
    }
    const TimePoint now = runtime_.now();
    const bool proven = cookies_.accepts(origin.address, *hello, now);
    if (!proven && !unproven_.allow(now)) {
        return Packet::start(PacketType::Cookie, hello->session)
            .append(hello->echo())
            .append(cookies_.issue(origin.address, *hello, now))
            .take();
    }

    // Only proven handshakes count against a source, or forged ones could lock it out.
    size_t from_source = 0;
    for (const auto& [id, waiting] : half_open_) {
        if (waiting.hello.ephemeral == hello->ephemeral &&
            waiting.hello.session == hello->session && waiting.origin.address == origin.address) {
            return waiting.reply;
        }
        from_source += waiting.proven && waiting.origin.source == origin.source ? 1 : 0;
    }
    if (from_source >= kMaxHalfOpenPerSource || half_open_.size() >= kMaxHalfOpen ||
        (proven && !(proven_by_source_.allow(origin.source, now) && proven_.allow(now)))) {
        return std::nullopt;
    }
    return start_handshake(*hello, origin, proven, own_certificate);
}

std::optional<Bytes> Responder::start_handshake(const Hello& hello, const Origin& origin,
                                                bool proven, const Certificate& own_certificate) {
    NoiseHandshake noise(hello.prologue(), identity_.exchange_keys(),
                         ExchangeKeys(SecretKey(runtime_.random_bytes<32>())));
    noise.read_first(hello.ephemeral);
    const SessionId id = unused_id_();
    const auto second = noise.write_second(
        ByteWriter().number(raw(id), kSessionIdSize).append(own_certificate.encode()).view());
    if (!second) {
        return std::nullopt;
    }
    Bytes reply = Packet::start(PacketType::Reply, hello.session).append(*second).take();
    THRONG_ASSERT(reply.size() <= Hello::kSize);
    half_open_.emplace(
        id, HalfOpen{noise, hello, origin, proven, reply, runtime_.now() + kHalfOpenLifetime});
    return reply;
}

std::optional<Responder::Accepted> Responder::read_finish(const Packet& packet,
                                                          const Origin& origin) {
    const auto waiting = half_open_.find(packet.session);
    if (waiting == half_open_.end() || waiting->second.origin.address != origin.address) {
        return std::nullopt;
    }
    NoiseHandshake noise = waiting->second.noise;
    const auto payload = noise.read_third(packet.body);
    if (!payload) {
        return std::nullopt;
    }
    const Hello hello = waiting->second.hello;
    half_open_.erase(waiting);
    const auto credentials = Credentials::from_handshake(noise.remote_static(), *payload);
    if (!credentials) {
        return std::nullopt;
    }
    return Accepted{*credentials, hello.session, noise.split(), hello.version};
}

void Responder::drop_expired() {
    const TimePoint now = runtime_.now();
    std::erase_if(half_open_, [now](const auto& entry) { return entry.second.expires <= now; });
}

}  // namespace throng
