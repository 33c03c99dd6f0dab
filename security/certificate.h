// The master's signed word that two keys belong to a server, an operator, or one member of one
// match. A certificate holds no name, since whoever starts a handshake gets to see it.
#pragma once

#include <optional>

#include "security/identity.h"
#include "shared/ids.h"
#include "shared/time.h"

namespace throng {

struct Certificate {
    enum class Role : uint8_t { Server = 1, Peer = 2, Admin = 3, Master = 4 };
    enum class Verdict { Valid, Foreign, Forged, Expired };

    static constexpr size_t kSize = 180;

    Role role = Role::Server;
    MatchId match{};  ///< Zero for a server.
    PeerId peer{};    ///< Zero for a server.
    PublicKey signing_key{};
    PublicKey exchange_key{};
    WallTime expires{};
    PublicKey issuer{};
    Signature signature{};

    static std::optional<Certificate> decode(ByteView bytes);
    Bytes encode() const;

    /// These claims with `issuer` and `signature` filled in.
    [[nodiscard]] Certificate signed_by(const Identity& authority) const;

    Verdict check(const PublicKey& authority, WallTime now) const;
};

/// Completes "the certificate ...".
const char* describe(Certificate::Verdict verdict);

/// What the other side of a handshake has proven: that it holds `exchange_key`. A certificate
/// names that same key, but nobody has checked its signature yet.
struct Credentials {
    PublicKey exchange_key{};
    std::optional<Certificate> certificate;

    /// Reads a handshake payload: nothing, or a certificate for `proven_key`.
    static std::optional<Credentials> from_handshake(const PublicKey& proven_key, ByteView payload);
};

}  // namespace throng
