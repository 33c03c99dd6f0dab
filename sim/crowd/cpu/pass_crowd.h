// The scalar and the SIMD back end for models that run as passes.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

std::unique_ptr<Crowd> make_pass_crowd(const Flock& flock, Backend backend, int threads);

}  // namespace throng
