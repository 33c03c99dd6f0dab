// The calling side of a handshake. It makes and reads packets; sending them is the caller's job.
// No packet can spoil it, so a forged answer does not stop the true one from being accepted.
#pragma once

#include "security/session.h"

namespace throng {

class Initiator {
public:
    struct Answer {
        Credentials credentials;
        SessionId remote_id;
        SessionKeys keys;
        Bytes finish;  ///< Shows our identity, so send it only once `credentials` are accepted.
    };

    Initiator(const Identity& identity, const std::optional<Certificate>& certificate,
              SessionId local_id, const SecretKey& ephemeral, uint16_t version);

    Bytes hello(const Cookie& cookie = {}) const;

    std::optional<Cookie> read_cookie(const Packet& packet) const;
    /// The version that the other side speaks.
    std::optional<uint16_t> read_wrong_version(const Packet& packet) const;
    std::optional<Answer> read_reply(const Packet& packet) const;

private:
    /// The body after our echo, if it starts with that.
    std::optional<ByteReader> after_echo(const Packet& packet) const;

    Hello hello_;
    Bytes certificate_;
    NoiseHandshake noise_;
};

}  // namespace throng
