// The cryptographic hash behind the log's chain: BLAKE2b with 256 bits.
#pragma once

#include <initializer_list>

#include "shared/bytes.h"

namespace throng {

using Digest = std::array<uint8_t, 32>;

/// The hash of the parts, one after the other.
Digest digest_of(std::initializer_list<ByteView> parts);

}  // namespace throng
