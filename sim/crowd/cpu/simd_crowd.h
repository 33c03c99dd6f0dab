// The fast CPU back end: structure of arrays, Highway SIMD and threads.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

std::unique_ptr<Crowd> make_simd_crowd(const Flock& flock, int threads);

struct SimdTarget {
    int64_t id;
    std::string name;
};

/// The instruction sets that this machine can run, with the one in use first.
std::vector<SimdTarget> simd_targets();

/// Makes the whole process use one of them, or the best again for zero. For tests and benchmarks.
void force_simd_target(int64_t target);

}  // namespace throng
