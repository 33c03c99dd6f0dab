#include "security/cipher.h"

#include "security/sodium_setup.h"

namespace throng {
namespace {

std::array<uint8_t, 12> encode_nonce(uint64_t nonce) {
    std::array<uint8_t, 12> bytes{};
    for (size_t i = 0; i < 8; ++i) {
        bytes[4 + i] = static_cast<uint8_t>(nonce >> (8 * i));
    }
    return bytes;
}

}  // namespace

void encrypt(const SecretKey& key, uint64_t nonce, ByteView associated, ByteView plain,
             uint8_t* sealed) {
    crypto_aead_chacha20poly1305_ietf_encrypt(sealed, nullptr, plain.data(), plain.size(),
                                              associated.data(), associated.size(), nullptr,
                                              encode_nonce(nonce).data(), key.data());
}

bool decrypt(const SecretKey& key, uint64_t nonce, ByteView associated, ByteView sealed,
             uint8_t* plain) {
    return sealed.size() >= kTagSize &&
           crypto_aead_chacha20poly1305_ietf_decrypt(
               plain, nullptr, nullptr, sealed.data(), sealed.size(), associated.data(),
               associated.size(), encode_nonce(nonce).data(), key.data()) == 0;
}

SecretKey next_key(const SecretKey& key) {
    Secret<32 + kTagSize> sealed;
    encrypt(key, UINT64_MAX, {}, std::array<uint8_t, 32>{}, sealed.data());
    SecretKey next;
    std::copy_n(sealed.data(), next.bytes.size(), next.data());
    return next;
}

}  // namespace throng
