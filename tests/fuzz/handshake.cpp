// Datagrams from anyone, to both sides of a handshake that is under way and to a session. Noise
// would stop nearly all that are made up, so the first byte can also put the rest inside the
// encryption, in place of a certificate.

#include "fuzz/target.h"
#include "security/initiator.h"
#include "security/responder.h"
#include "tools/harness/network/virtual_runtime.h"

namespace throng::fuzz {
namespace {

enum class Entrance : uint8_t { Datagram, Certificate };

struct Parties {
    Identity caller{SecretKey({1})};
    Identity called{SecretKey({2})};
    Certificate certificate = Certificate{.signing_key = called.signing_key(),
                                          .exchange_key = called.exchange_keys().public_key}
                                  .signed_by(called);
    Initiator initiator{caller, std::nullopt, SessionId{7}, SecretKey({3}), kProtocolVersion};
};

/// The Reply has been sent, and is always the same.
struct HalfDone {
    const Parties& parties;
    Responder::Origin origin{{1}, {1}};
    Network network{1};
    VirtualRuntime runtime{network, network.add_host()};
    uint32_t last_id = 0;
    Responder responder{runtime, parties.called, [this] { return SessionId{++last_id}; }};
    Bytes reply = *responder.answer_hello(*Packet::decode(parties.initiator.hello()), origin,
                                          parties.certificate);
};

bool take_datagram(const Parties& parties, ByteView datagram) {
    const auto packet = Packet::decode(datagram);
    if (!packet) {
        return false;
    }
    const Initiator& initiator = parties.initiator;
    switch (packet->type) {
    case PacketType::Hello: {
        HalfDone state{parties};
        const auto answer = state.responder.answer_hello(*packet, {{2}, {2}}, parties.certificate);
        THRONG_ASSERT(!answer || answer->size() <= datagram.size());
        return answer.has_value();
    }
    case PacketType::Finish: {
        HalfDone state{parties};
        return state.responder.read_finish(*packet, state.origin).has_value();
    }
    case PacketType::Sealed: {
        DatagramBuffer buffer;
        return Session({}, {}, {}).open(datagram, {}, buffer).has_value();
    }
    default:
        return initiator.read_reply(*packet) || initiator.read_cookie(*packet) ||
               initiator.read_wrong_version(*packet);
    }
}

bool take_certificate(const Parties& parties, ByteView payload) {
    const auto credentials =
        Credentials::from_handshake(parties.called.exchange_keys().public_key, payload);
    if (!credentials || !credentials->certificate) {
        return false;
    }
    const Certificate& shown = *credentials->certificate;
    const bool valid = shown.check(parties.called.signing_key(), from_unix_seconds(-1)) ==
                       Certificate::Verdict::Valid;
    THRONG_ASSERT(!valid || shown.encode() == parties.certificate.encode());
    return valid;
}

std::vector<Bytes> seeds_for(const Parties& parties) {
    const auto seed = [](Entrance way, ByteView bytes) {
        return ByteWriter().number(raw(way), 1).append(bytes).take();
    };
    const HalfDone state{parties};
    const Bytes hello = parties.initiator.hello();
    const ByteView echo = ByteView(hello).subspan(12, 8);
    DatagramBuffer buffer;
    std::vector<Bytes> seeds{seed(Entrance::Certificate, parties.certificate.encode())};
    for (const Bytes& datagram :
         {hello, state.reply, parties.initiator.read_reply(*Packet::decode(state.reply))->finish,
          Packet::start(PacketType::Cookie, SessionId{7}).append(echo).append(Cookie{}).take(),
          Packet::start(PacketType::WrongVersion, SessionId{7}).append(echo).number(2, 2).take()}) {
        seeds.push_back(seed(Entrance::Datagram, datagram));
    }
    seeds.push_back(seed(Entrance::Datagram,
                         Session({}, {}, {}).seal(Content::Data, bytes_of("text"), {}, buffer)));
    return seeds;
}

}  // namespace

Target handshake() {
    const auto parties = std::make_shared<const Parties>();
    return {"handshake",
            [parties](ByteView input) {
                ByteReader reader(input);
                return reader.number<Entrance>() == Entrance::Certificate
                           ? take_certificate(*parties, reader.rest())
                           : take_datagram(*parties, reader.rest());
            },
            [parties] { return seeds_for(*parties); }};
}

}  // namespace throng::fuzz
