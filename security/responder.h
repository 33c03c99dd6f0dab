// The called side of handshakes. It answers each Hello with at most one smaller packet, and under
// load it keeps no state and does no key exchange until a cookie has proven the caller's address.
#pragma once

#include <functional>
#include <map>

#include "security/cookie.h"
#include "security/session.h"
#include "shared/rate_limit.h"
#include "shared/runtime/runtime.h"

namespace throng {

class Responder {
public:
    /// Key exchanges a second for unproven addresses. Beyond that, cookies are required.
    static constexpr double kUnprovenPerSecond = 32;
    /// And for proven ones: from one source, which may have four seconds' worth at once, and in
    /// all.
    static constexpr double kProvenPerSource = 32;
    static constexpr double kProvenPerSecond = 1000;
    static constexpr size_t kMaxHalfOpen = 2048;
    static constexpr size_t kMaxHalfOpenPerSource = 64;
    static constexpr Duration kHalfOpenLifetime = 5s;

    struct Origin {
        Bytes address;  ///< Where an answer goes.
        Bytes source;   ///< What the limit per source counts by.
    };

    struct Accepted {
        Credentials credentials;
        SessionId remote_id;
        SessionKeys keys;
        uint16_t version;
    };

    /// `unused_id` draws a session id that nothing on this host uses.
    Responder(Runtime& runtime, const Identity& identity, std::function<SessionId()> unused_id);

    /// The packet to send back, if any.
    std::optional<Bytes> answer_hello(const Packet& packet, const Origin& origin,
                                      const Certificate& own_certificate,
                                      uint16_t oldest_version = kProtocolVersion);

    /// Completes a handshake whose Reply went to `origin`, which is thereby proven.
    std::optional<Accepted> read_finish(const Packet& packet, const Origin& origin);

    bool holds(SessionId id) const { return half_open_.contains(id); }
    size_t half_open_count() const { return half_open_.size(); }
    void drop_expired();

private:
    struct HalfOpen {
        NoiseHandshake noise;
        Hello hello;
        Origin origin;
        bool proven;
        Bytes reply;
        TimePoint expires;
    };

    std::optional<Bytes> start_handshake(const Hello& hello, const Origin& origin, bool proven,
                                         const Certificate& own_certificate);

    Runtime& runtime_;
    const Identity& identity_;
    std::function<SessionId()> unused_id_;
    CookieMint cookies_;
    RateLimit unproven_{kUnprovenPerSecond, kUnprovenPerSecond};
    KeyedRateLimit<Bytes> proven_by_source_{kProvenPerSource, 4 * kProvenPerSource};
    RateLimit proven_{kProvenPerSecond, kProvenPerSecond / 4};
    std::map<SessionId, HalfOpen> half_open_;
};

}  // namespace throng
