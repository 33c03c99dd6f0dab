#include "protocol/group/decree.h"

#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"

namespace throng {
namespace {

constexpr std::string_view kPurpose = "throng decree";

}  // namespace

Bytes Decree::sign(const wire::Decree& message, const Identity& server) {
    const Bytes text = serialise(message);
    return ByteWriter().append(text).append(server.sign(kPurpose, text)).take();
}

std::optional<Decree> Decree::open(ByteView bytes, const PublicKey& server_key) {
    const size_t size = bytes.size() - std::min(bytes.size(), Signature().size());
    const auto message =
        verify_signature(server_key, kPurpose, bytes.first(size), bytes.subspan(size))
            ? parse<wire::Decree>(bytes.first(size))
            : std::nullopt;
    if (!message) {
        return std::nullopt;
    }
    Decree decree{.match = MatchId{message->match()},
                  .generation = message->generation(),
                  .server = Certificate::decode(bytes_of(message->certificate())),
                  .settings = serialise(message->settings()),
                  .bytes = {bytes.begin(), bytes.end()}};
    for (const uint32_t peer : message->revoked()) {
        decree.revoked.insert(static_cast<PeerId>(peer));
    }
    return decree;
}

}  // namespace throng
