// The handshake Noise_XX_25519_ChaChaPoly_SHA256 (Noise revision 34), without packets or time:
//
//   -> e
//   <- e, ee, s, es
//   -> s, se
#pragma once

#include <optional>

#include "security/identity.h"

namespace throng {

struct SessionKeys {
    SecretKey sending;
    SecretKey receiving;
};

/// A read that fails leaves the state spoilt, so read into a copy and keep that on success.
class NoiseHandshake {
public:
    NoiseHandshake(ByteView prologue, const ExchangeKeys& own_static,
                   const ExchangeKeys& own_ephemeral);

    Bytes write_first(ByteView payload);
    std::optional<Bytes> read_first(ByteView message);

    /// Empty if the other side's key is a point of low order.
    std::optional<Bytes> write_second(ByteView payload);
    std::optional<Bytes> read_second(ByteView message);

    std::optional<Bytes> write_third(ByteView payload);
    std::optional<Bytes> read_third(ByteView message);

    const PublicKey& remote_static() const { return remote_static_; }
    const std::array<uint8_t, 32>& handshake_hash() const { return hash_; }

    /// The transport keys, after the third message.
    SessionKeys split() const;

private:
    void mix_hash(ByteView data);
    [[nodiscard]] bool mix_shared_secret(const ExchangeKeys& own, const PublicKey& remote);
    void write_ephemeral(ByteWriter& message);
    void read_ephemeral(ByteReader& message);
    [[nodiscard]] bool read_static(ByteReader& message);
    Bytes encrypt_and_hash(ByteView plain);
    std::optional<Bytes> decrypt_and_hash(ByteView sealed);

    ExchangeKeys static_;
    ExchangeKeys ephemeral_;
    PublicKey remote_static_{};
    PublicKey remote_ephemeral_{};
    bool initiator_ = false;
    std::array<uint8_t, 32> hash_{};
    SecretKey chaining_key_;
    std::optional<SecretKey> key_;
    uint64_t nonce_ = 0;
};

}  // namespace throng
