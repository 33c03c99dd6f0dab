#include "security/noise.h"

#include <tuple>

#include "security/cipher.h"
#include "security/sodium_setup.h"

namespace throng {
namespace {

/// Exactly one hash long, so it is the initial hash as it stands.
constexpr std::string_view kProtocolName = "Noise_XX_25519_ChaChaPoly_SHA256";

SecretKey hmac(const SecretKey& key, std::initializer_list<ByteView> parts) {
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, key.data(), key.bytes.size());
    for (const ByteView part : parts) {
        crypto_auth_hmacsha256_update(&state, part.data(), part.size());
    }
    SecretKey output;
    crypto_auth_hmacsha256_final(&state, output.data());
    sodium_memzero(&state, sizeof state);
    return output;
}

std::pair<SecretKey, SecretKey> hkdf(const SecretKey& chaining_key, ByteView material) {
    const SecretKey extracted = hmac(chaining_key, {material});
    const SecretKey first = hmac(extracted, {bytes_of("\x01")});
    return {first, hmac(extracted, {first.bytes, bytes_of("\x02")})};
}

}  // namespace

NoiseHandshake::NoiseHandshake(ByteView prologue, const ExchangeKeys& own_static,
                               const ExchangeKeys& own_ephemeral)
    : static_(own_static),
      ephemeral_(own_ephemeral),
      hash_(*array_of<32>(bytes_of(kProtocolName))),
      chaining_key_(hash_) {
    mix_hash(prologue);
}

Bytes NoiseHandshake::write_first(ByteView payload) {
    initiator_ = true;
    ByteWriter message;
    write_ephemeral(message);
    return message.append(encrypt_and_hash(payload)).take();
}

std::optional<Bytes> NoiseHandshake::read_first(ByteView message) {
    ByteReader reader(message);
    read_ephemeral(reader);
    return reader.ok() ? decrypt_and_hash(reader.rest()) : std::nullopt;
}

std::optional<Bytes> NoiseHandshake::write_second(ByteView payload) {
    ByteWriter message;
    write_ephemeral(message);
    if (!mix_shared_secret(ephemeral_, remote_ephemeral_)) {
        return std::nullopt;
    }
    message.append(encrypt_and_hash(static_.public_key));
    if (!mix_shared_secret(static_, remote_ephemeral_)) {
        return std::nullopt;
    }
    return message.append(encrypt_and_hash(payload)).take();
}

std::optional<Bytes> NoiseHandshake::read_second(ByteView message) {
    ByteReader reader(message);
    read_ephemeral(reader);
    if (!reader.ok() || !mix_shared_secret(ephemeral_, remote_ephemeral_) || !read_static(reader) ||
        !mix_shared_secret(ephemeral_, remote_static_)) {
        return std::nullopt;
    }
    return decrypt_and_hash(reader.rest());
}

std::optional<Bytes> NoiseHandshake::write_third(ByteView payload) {
    ByteWriter message;
    message.append(encrypt_and_hash(static_.public_key));
    if (!mix_shared_secret(static_, remote_ephemeral_)) {
        return std::nullopt;
    }
    return message.append(encrypt_and_hash(payload)).take();
}

std::optional<Bytes> NoiseHandshake::read_third(ByteView message) {
    ByteReader reader(message);
    if (!read_static(reader) || !mix_shared_secret(ephemeral_, remote_static_)) {
        return std::nullopt;
    }
    return decrypt_and_hash(reader.rest());
}

SessionKeys NoiseHandshake::split() const {
    const auto [first, second] = hkdf(chaining_key_, {});
    return initiator_ ? SessionKeys{first, second} : SessionKeys{second, first};
}

void NoiseHandshake::mix_hash(ByteView data) {
    const Bytes input = ByteWriter().append(hash_).append(data).take();
    crypto_hash_sha256(hash_.data(), input.data(), input.size());
}

bool NoiseHandshake::mix_shared_secret(const ExchangeKeys& own, const PublicKey& remote) {
    SecretKey shared;
    if (crypto_scalarmult(shared.data(), own.secret.data(), remote.data()) != 0) {
        return false;
    }
    std::tie(chaining_key_, key_) = hkdf(chaining_key_, shared.bytes);
    nonce_ = 0;
    return true;
}

void NoiseHandshake::write_ephemeral(ByteWriter& message) {
    message.append(ephemeral_.public_key);
    mix_hash(ephemeral_.public_key);
}

void NoiseHandshake::read_ephemeral(ByteReader& message) {
    remote_ephemeral_ = message.array<32>();
    mix_hash(remote_ephemeral_);
}

bool NoiseHandshake::read_static(ByteReader& message) {
    const auto key = decrypt_and_hash(message.take(remote_static_.size() + kTagSize));
    if (key) {
        remote_static_ = *array_of<32>(*key);
    }
    return key.has_value();
}

Bytes NoiseHandshake::encrypt_and_hash(ByteView plain) {
    Bytes sealed(plain.begin(), plain.end());
    if (key_) {
        sealed.resize(plain.size() + kTagSize);
        encrypt(*key_, nonce_++, hash_, plain, sealed.data());
    }
    mix_hash(sealed);
    return sealed;
}

std::optional<Bytes> NoiseHandshake::decrypt_and_hash(ByteView sealed) {
    Bytes plain(sealed.begin(), sealed.end());
    if (key_) {
        if (!decrypt(*key_, nonce_++, hash_, sealed, plain.data())) {
            return std::nullopt;
        }
        plain.resize(sealed.size() - kTagSize);
    }
    mix_hash(sealed);
    return plain;
}

}  // namespace throng
