#include "security/cookie.h"

#include "security/sodium_setup.h"

namespace throng {

Cookie CookieMint::issue(ByteView origin, const Hello& hello, TimePoint now) const {
    const Bytes input = ByteWriter()
                            .number(now.time_since_epoch() / kPeriod, 8)
                            .append(hello.ephemeral)
                            .append(origin)
                            .take();
    Cookie cookie{};
    crypto_generichash(cookie.data(), cookie.size(), input.data(), input.size(), secret_.data(),
                       secret_.bytes.size());
    return cookie;
}

bool CookieMint::accepts(ByteView origin, const Hello& hello, TimePoint now) const {
    const auto issued_at = [&](TimePoint time) {
        return crypto_verify_16(issue(origin, hello, time).data(), hello.cookie.data()) == 0;
    };
    return issued_at(now) || issued_at(now - kPeriod);
}

}  // namespace throng
