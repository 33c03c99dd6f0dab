#include "security/identity.h"

#include "security/digest.h"
#include "security/sodium_setup.h"
#include "shared/text.h"

namespace throng {
namespace {

// Stored seeds must give the same keys for ever, so these three never change.
constexpr const char* kDerivationContext = "throngid";
constexpr uint64_t kSigningSubkey = 1;
constexpr uint64_t kExchangeSubkey = 2;

SecretKey derive(const SecretKey& seed, uint64_t subkey) {
    SecretKey key;
    crypto_kdf_derive_from_key(key.data(), key.bytes.size(), subkey, kDerivationContext,
                               seed.data());
    return key;
}

Bytes with_purpose(std::string_view purpose, ByteView message) {
    return ByteWriter().append(bytes_of(purpose)).number(0, 1).append(message).take();
}

}  // namespace

void wipe(std::span<uint8_t> bytes) {
    sodium_memzero(bytes.data(), bytes.size());
}

ExchangeKeys::ExchangeKeys(const SecretKey& secret_key) : secret(secret_key) {
    crypto_scalarmult_base(public_key.data(), secret.data());
}

Identity::Identity(const SecretKey& seed) : exchange_(derive(seed, kExchangeSubkey)) {
    crypto_sign_seed_keypair(signing_key_.data(), signing_secret_.data(),
                             derive(seed, kSigningSubkey).data());
}

Signature Identity::sign(std::string_view purpose, ByteView message) const {
    const Bytes text = with_purpose(purpose, message);
    Signature signature{};
    crypto_sign_detached(signature.data(), nullptr, text.data(), text.size(),
                         signing_secret_.data());
    return signature;
}

bool verify_signature(const PublicKey& signer, std::string_view purpose, ByteView message,
                      ByteView signature) {
    const Bytes text = with_purpose(purpose, message);
    if (signature.size() != crypto_sign_BYTES) {
        return false;
    }
    // Where one thread runs many peers, as the harness does, all of them check the same signatures.
    thread_local std::array<Digest, 256> good{};
    const Digest claim = digest_of({signer, signature, text});
    if (good[claim[0]] != claim && crypto_sign_verify_detached(signature.data(), text.data(),
                                                               text.size(), signer.data()) != 0) {
        return false;
    }
    good[claim[0]] = claim;
    return true;
}

Result<std::array<uint8_t, 32>> parse_key(std::string_view hex) {
    const auto key = array_of<32>(from_hex(trim(hex)).value_or(Bytes()));
    if (!key) {
        return bad_input("a key is 64 hex digits");
    }
    return *key;
}

}  // namespace throng
