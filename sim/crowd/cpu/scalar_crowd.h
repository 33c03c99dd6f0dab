// The reference back end: the rules as written, one agent at a time.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

std::unique_ptr<Crowd> make_scalar_crowd(const Flock& flock);

/// The two sums behind a state's hash.
std::array<uint32_t, 2> fingerprint_of(const FlockParams& params, std::span<const Agent> agents);

}  // namespace throng
