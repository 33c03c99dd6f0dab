// Password hashing with Argon2id. Both functions are slow on purpose: call them on a Worker.
#pragma once

#include <string>

#include "shared/result.h"

namespace throng {

struct PasswordCost {
    uint64_t passes = 2;
    size_t memory_bytes = size_t{64} << 20;

    /// The least that Argon2id allows, for simulations.
    static PasswordCost minimal() { return {1, 8192}; }
};

/// A self-describing string that holds the cost and a fresh salt.
Result<std::string> hash_password(std::string_view password, PasswordCost cost);

bool verify_password(std::string_view password, const std::string& hash);

}  // namespace throng
