#include "security/digest.h"

#include "security/sodium_setup.h"

namespace throng {

Digest digest_of(std::initializer_list<ByteView> parts) {
    Digest digest{};
    crypto_generichash_state state;
    crypto_generichash_init(&state, nullptr, 0, digest.size());
    for (const ByteView part : parts) {
        crypto_generichash_update(&state, part.data(), part.size());
    }
    crypto_generichash_final(&state, digest.data(), digest.size());
    return digest;
}

}  // namespace throng
