#include "proxy/squad/team_seal.h"

#include "security/cipher.h"

namespace throng {
namespace {

/// A peer id is never used twice in a match, so no nonce is used twice with a key.
uint64_t nonce_of(PeerId author, uint32_t counter) {
    return uint64_t{raw(author)} << 32 | counter;
}

}  // namespace

std::pair<uint32_t, Bytes> TeamSeal::seal(PeerId self, ByteView plain) {
    Bytes sealed(plain.size() + kTagSize);
    encrypt(key_, nonce_of(self, ++sealed_), {}, plain, sealed.data());
    return {sealed_, std::move(sealed)};
}

std::optional<Bytes> TeamSeal::open(PeerId author, uint32_t counter, ByteView sealed) {
    if (sealed.size() <= kTagSize || counter <= opened_[author]) {
        return std::nullopt;
    }
    Bytes plain(sealed.size() - kTagSize);
    if (!decrypt(key_, nonce_of(author, counter), {}, sealed, plain.data())) {
        return std::nullopt;
    }
    opened_[author] = counter;
    return plain;
}

}  // namespace throng
