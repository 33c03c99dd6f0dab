// Stateless proof that the sender of a Hello can receive at the address that it claims.
#pragma once

#include "security/packets.h"

namespace throng {

class CookieMint {
public:
    /// A cookie is good for between one and two of these.
    static constexpr Duration kPeriod = 30s;

    explicit CookieMint(const SecretKey& secret) : secret_(secret) {}

    Cookie issue(ByteView origin, const Hello& hello, TimePoint now) const;
    bool accepts(ByteView origin, const Hello& hello, TimePoint now) const;

private:
    SecretKey secret_;
};

}  // namespace throng
