// Turns a user's choice of back end into one that works on this machine.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

/// As command lines give it.
struct BackendChoice {
    std::string backend = "auto";  ///< Or "scalar", "simd" or "vulkan".
    int threads = 1;

    // For "auto":
    /// "initial" or "looped". Empty: looped on a real GPU, and no trials on a software driver.
    std::string policy;
    std::string heuristic = "mean";  ///< Or "best".
    int discard_steps = AdaptivePolicy().discard_steps;
    int initial_steps = AdaptivePolicy().initial_steps;
    int loop_steps = *AdaptivePolicy().loop_steps;
    int trial_steps = AdaptivePolicy().trial_steps;
};

/// Fails only if "vulkan" is asked for and cannot be had. `gpu` is a device to share, or null to
/// open one if needed.
Result<CrowdOptions> choose_backend(const BackendChoice& choice,
                                    std::shared_ptr<Gpu> gpu = nullptr);

/// As choose_backend(), but says so in the log and uses SIMD where that would fail.
CrowdOptions choose_backend_or_simd(const BackendChoice& choice,
                                    std::shared_ptr<Gpu> gpu = nullptr);

}  // namespace throng
