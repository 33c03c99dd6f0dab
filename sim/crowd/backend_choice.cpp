#include "sim/crowd/backend_choice.h"

#include "shared/log.h"
#include "sim/gpu/gpu.h"

namespace throng {
namespace {

AdaptivePolicy policy_of(const BackendChoice& choice) {
    return {choice.discard_steps, choice.initial_steps,
            choice.policy == "initial" ? std::nullopt : std::optional(choice.loop_steps),
            choice.trial_steps, choice.heuristic == "best" ? lower_best : lower_mean};
}

}  // namespace

Result<CrowdOptions> choose_backend(const BackendChoice& choice, std::shared_ptr<Gpu> gpu) {
    const CrowdOptions simd{Backend::Simd, choice.threads};
    if (choice.backend == "scalar") {
        return CrowdOptions{Backend::Scalar};
    }
    if (choice.backend == "simd") {
        return simd;
    }
    if (!gpu) {
        auto opened = Gpu::open({});
        if (!opened && choice.backend == "vulkan") {
            return opened.error();
        }
        if (!opened) {
            log::info("{}; the crowd uses the SIMD back end", opened.error().message);
            return simd;
        }
        gpu = std::move(*opened);
    }
    if (choice.backend == "vulkan") {
        return CrowdOptions{Backend::Vulkan, choice.threads, std::move(gpu)};
    }
    // A software driver is the same processor with worse code.
    if (choice.policy.empty() && gpu->is_software()) {
        return simd;
    }
    return CrowdOptions{Backend::Vulkan, choice.threads, std::move(gpu), policy_of(choice)};
}

CrowdOptions choose_backend_or_simd(const BackendChoice& choice, std::shared_ptr<Gpu> gpu) {
    const auto chosen = choose_backend(choice, std::move(gpu));
    if (!chosen) {
        log::warning("{}; the crowd uses the SIMD back end", chosen.error().message);
        return {Backend::Simd, choice.threads};
    }
    return *chosen;
}

}  // namespace throng
