// A colony on the processor. The SIMD back end steps vectors of ants, and takes their census one at
// a time.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

std::unique_ptr<Crowd> make_colony_crowd(const Flock& flock, Backend backend, int threads);

}  // namespace throng
