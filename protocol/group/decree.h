// The server's signed word on a match. Members pass it on, so that a revocation reaches those who
// have lost the server, and so that nobody can make up a ruling.
#pragma once

#include <set>

#include "security/certificate.h"

namespace throng {

namespace wire {
class Decree;
}

struct Decree {
    static Bytes sign(const wire::Decree& message, const Identity& server);
    static std::optional<Decree> open(ByteView bytes, const PublicKey& server_key);

    /// Rulings and revocations only ever add up.
    bool succeeds(const Decree& other) const {
        return other.bytes.empty() ||
               generation + revoked.size() > other.generation + other.revoked.size();
    }
    /// Whether it says more than that the match has started.
    bool is_news() const { return generation > 1 || !revoked.empty(); }

    MatchId match{};
    uint32_t generation = 0;
    std::set<PeerId> revoked;
    std::optional<Certificate> server;  ///< Nobody has checked it.
    Bytes settings;                     ///< A serialised MatchSettings.
    Bytes bytes;                        ///< As signed.
};

}  // namespace throng
