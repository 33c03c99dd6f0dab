// Turns a user's choice of back end into one that works on this machine.
#pragma once

#include "sim/crowd/crowd.h"

namespace throng {

/// "auto", "scalar", "simd" and "vulkan".
const std::vector<std::string>& backend_choices();

/// "auto" takes Vulkan on a real GPU and SIMD otherwise. Fails only if "vulkan" is asked for and
/// cannot be had. `gpu` is a device to share, or null to open one if needed.
Result<CrowdOptions> choose_backend(const std::string& choice, int threads,
                                    std::shared_ptr<Gpu> gpu = nullptr);

/// As choose_backend(), but says so in the log and uses SIMD where that would fail.
CrowdOptions choose_backend_or_simd(const std::string& choice, int threads,
                                    std::shared_ptr<Gpu> gpu = nullptr);

}  // namespace throng
