// For this folder's sources: libsodium, initialised before main() runs. Without that it would
// fall back on its slow portable code.
#pragma once

#include <sodium.h>

#include "shared/assert.h"

namespace throng {

inline const bool kSodiumReady = [] {
    THRONG_ASSERT(sodium_init() >= 0);
    return true;
}();

}  // namespace throng
