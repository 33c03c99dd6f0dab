#include "sim/crowd/backend_choice.h"

#include "shared/log.h"
#include "sim/gpu/gpu.h"

namespace throng {

const std::vector<std::string>& backend_choices() {
    static const std::vector<std::string> choices{"auto", "scalar", "simd", "vulkan"};
    return choices;
}

Result<CrowdOptions> choose_backend(const std::string& choice, int threads,
                                    std::shared_ptr<Gpu> gpu) {
    const CrowdOptions simd{Backend::Simd, threads};
    if (choice == "scalar") {
        return CrowdOptions{Backend::Scalar};
    }
    if (choice == "simd") {
        return simd;
    }
    if (!gpu) {
        auto opened = Gpu::open({});
        if (!opened && choice == "vulkan") {
            return opened.error();
        }
        if (!opened) {
            log::info("{}; the crowd uses the SIMD back end", opened.error().message);
            return simd;
        }
        gpu = std::move(*opened);
    }
    if (choice == "auto" && gpu->is_software()) {
        return simd;
    }
    return CrowdOptions{Backend::Vulkan, threads, std::move(gpu)};
}

CrowdOptions choose_backend_or_simd(const std::string& choice, int threads,
                                    std::shared_ptr<Gpu> gpu) {
    const auto chosen = choose_backend(choice, threads, std::move(gpu));
    if (!chosen) {
        log::warning("{}; the crowd uses the SIMD back end", chosen.error().message);
        return {Backend::Simd, threads};
    }
    return *chosen;
}

}  // namespace throng
