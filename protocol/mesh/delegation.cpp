#include "protocol/mesh/delegation.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr std::string_view kPurpose = "throng broadcast";
constexpr uint32_t kMaxSerial = 1U << 31;

Bytes signed_part(MatchId match, const wire::Delegated& message) {
    return ByteWriter()
        .number(raw(match), 8)
        .number(message.origin(), 4)
        .number(message.serial(), 4)
        .append(bytes_of(message.payload()))
        .take();
}

}  // namespace

Bytes Delegation::wrap(const Identity& identity, const Roster& roster, uint8_t series,
                       ByteView payload) {
    wire::Delegated message;
    message.set_origin(raw(roster.self()));
    message.set_serial(++serial_);
    message.set_series(series);
    message.set_payload(string_of(payload));
    message.set_signature(string_of(identity.sign(kPurpose, signed_part(roster.match(), message))));
    return serialise(message);
}

std::optional<Delegation::Opened> Delegation::open(const Roster& roster, ByteView message) {
    const auto parsed = parse<wire::Delegated>(message);
    const Member* origin = parsed ? roster.find(static_cast<PeerId>(parsed->origin())) : nullptr;
    if (origin == nullptr || origin->voter.peer == roster.self() || parsed->serial() > kMaxSerial) {
        return std::nullopt;
    }
    ReplayWindow& seen = seen_[origin->voter.peer];
    if (!seen.is_fresh(parsed->serial()) ||
        !verify_signature(origin->signing_key, kPurpose, signed_part(roster.match(), *parsed),
                          bytes_of(parsed->signature()))) {
        return std::nullopt;
    }
    seen.mark(parsed->serial());
    const ByteView payload = bytes_of(parsed->payload());
    return Opened{origin->voter.peer, static_cast<uint8_t>(parsed->series()),
                  Bytes(payload.begin(), payload.end())};
}

}  // namespace throng
