// A scene of brains on the processor. The scalar back end interprets one agent at a time, and the
// SIMD one batches of them.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

std::unique_ptr<Crowd> make_brain_crowd(const Flock& flock, Backend backend, int threads);

}  // namespace throng
