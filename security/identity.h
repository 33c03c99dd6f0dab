// Who a host is: an Ed25519 key that signs and an X25519 key for handshakes, from one stored seed.
#pragma once

#include <string_view>

#include "security/secret.h"
#include "shared/bytes.h"
#include "shared/result.h"

namespace throng {

using PublicKey = std::array<uint8_t, 32>;
using Signature = std::array<uint8_t, 64>;

struct ExchangeKeys {
    explicit ExchangeKeys(const SecretKey& secret_key);

    SecretKey secret;
    PublicKey public_key{};
};

class Identity {
public:
    explicit Identity(const SecretKey& seed);

    const PublicKey& signing_key() const { return signing_key_; }
    const ExchangeKeys& exchange_keys() const { return exchange_; }

    /// `purpose` is signed too, so a signature made for one use is worthless for another.
    Signature sign(std::string_view purpose, ByteView message) const;

private:
    ExchangeKeys exchange_;
    Secret<64> signing_secret_;
    PublicKey signing_key_{};
};

bool verify_signature(const PublicKey& signer, std::string_view purpose, ByteView message,
                      ByteView signature);

/// Reads 64 hex digits. The error does not repeat the text, which may be a secret.
Result<std::array<uint8_t, 32>> parse_key(std::string_view hex);

}  // namespace throng
