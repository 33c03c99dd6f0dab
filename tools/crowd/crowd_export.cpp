#include "tools/crowd/crowd_export.h"

#include <fmt/format.h>
#include <stb_image_write.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace throng {

std::string crowd_as_csv(const Flock& flock, uint32_t step, std::vector<Agent> agents) {
    std::sort(agents.begin(), agents.end(),
              [](const Agent& a, const Agent& b) { return a.id < b.id; });
    const double length = flock.metres_per_unit();
    const double speed = length * flock.scene().steps_per_second;
    std::string text;
    for (const Agent& agent : agents) {
        fmt::format_to(std::back_inserter(text),
                       "{},{},{:.4f},{:.4f},{:.4f},{:.3f},{:.3f},{:.3f}\n", step, agent.id,
                       agent.x * length, agent.y * length, agent.z * length, agent.vx * speed,
                       agent.vy * speed, agent.vz * speed);
    }
    return text;
}

std::string crowd_as_png(const Flock& flock, std::span<const Agent> agents) {
    constexpr int kLongSide = 1024;
    constexpr int kChannels = 3;
    const FlockParams& params = flock.params();
    const double scale = double{kLongSide} / std::max(params.size_x, params.size_y);
    const int width = static_cast<int>((params.size_x - 1) * scale) + 1;
    const int height = static_cast<int>((params.size_y - 1) * scale) + 1;

    // Light adds up, so the order of the agents does not matter.
    std::vector<int> light(static_cast<size_t>(width) * height * kChannels);
    for (const Agent& agent : agents) {
        const auto x = static_cast<size_t>(agent.x * scale);
        const auto y = static_cast<size_t>(height - 1 - static_cast<int>(agent.y * scale));
        const double heading = std::atan2(agent.vy, agent.vx);
        for (int channel = 0; channel < kChannels; ++channel) {
            const double hue = heading - channel * 2 * std::numbers::pi / kChannels;
            light[(y * width + x) * kChannels + channel] +=
                static_cast<int>(150 + 100 * std::cos(hue));
        }
    }
    const double exposure =
        std::min(0.012, 0.0012 * width * height / (static_cast<double>(agents.size()) + 1));
    std::vector<uint8_t> pixels(light.size());
    std::transform(light.begin(), light.end(), pixels.begin(), [exposure](int amount) {
        return static_cast<uint8_t>(255 - 243 * std::exp(-exposure * amount));
    });
    std::string png;
    stbi_write_png_to_func(
        [](void* target, void* data, int size) {
            static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
        },
        &png, width, height, kChannels, pixels.data(), width * kChannels);
    return png;
}

}  // namespace throng
