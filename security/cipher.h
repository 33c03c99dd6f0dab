// Noise's "ChaChaPoly" cipher functions, on libsodium.
#pragma once

#include "security/secret.h"
#include "shared/bytes.h"

namespace throng {

constexpr size_t kTagSize = 16;

/// Writes `plain.size() + kTagSize` bytes to `sealed`.
void encrypt(const SecretKey& key, uint64_t nonce, ByteView associated, ByteView plain,
             uint8_t* sealed);

/// Writes `sealed.size() - kTagSize` bytes to `plain` if the tag is right.
[[nodiscard]] bool decrypt(const SecretKey& key, uint64_t nonce, ByteView associated,
                           ByteView sealed, uint8_t* plain);

/// Noise's REKEY: a next key from which this one cannot be recovered.
SecretKey next_key(const SecretKey& key);

}  // namespace throng
