#include <stb_image_write.h>

#include <algorithm>
#include <numbers>

#include "sim/crowd/rules/pass_layouts.h"
#include "sim/fsm/machine.h"
#include "tools/crowd/crowd_export.h"

namespace throng {
namespace {

constexpr int kLongSide = 1024;
constexpr int kChannels = 3;

/// Light adds up, so the order of the agents does not matter.
class Canvas {
public:
    explicit Canvas(const FlockParams& params)
        : scale_(double{kLongSide} / std::max(params.size_x, params.size_y)),
          width_(static_cast<int>((params.size_x - 1) * scale_) + 1),
          height_(static_cast<int>((params.size_y - 1) * scale_) + 1),
          light_(size_t{1} * width_ * height_ * kChannels) {}

    /// `light_at(x, y, channel)` takes a position.
    template <typename Light>
    void flood(Light light_at) {
        for (size_t index = 0; index < light_.size(); ++index) {
            const size_t row = index / kChannels / width_;
            light_[index] +=
                light_at(static_cast<double>(index / kChannels % width_) / scale_,
                         static_cast<double>(height_ - 1 - row) / scale_, index % kChannels);
        }
    }

    void dot(const Agent& agent, double hue, size_t crowd) {
        const auto x = static_cast<int>(agent.x * scale_);
        const int y = height_ - 1 - static_cast<int>(agent.y * scale_);
        const int size = crowd < 30000 ? 2 : 1;
        const double exposure =
            std::min(0.012, 0.0012 * width_ * height_ / static_cast<double>(crowd));
        for (int corner = 0; corner < size * size; ++corner) {
            const int pixel = std::min(y + corner / 2, height_ - 1) * width_ +
                              std::min(x + corner % 2, width_ - 1);
            for (int channel = 0; channel < kChannels; ++channel) {
                light_[pixel * kChannels + channel] +=
                    exposure *
                    (130 + 120 * std::cos(hue - channel * 2 * std::numbers::pi / kChannels));
            }
        }
    }

    std::string as_png() const {
        std::vector<uint8_t> pixels(light_.size());
        std::transform(light_.begin(), light_.end(), pixels.begin(), [](double amount) {
            return static_cast<uint8_t>(255 - 243 * std::exp(-amount));
        });
        std::string png;
        stbi_write_png_to_func(
            [](void* target, void* data, int size) {
                static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
            },
            &png, width_, height_, kChannels, pixels.data(), width_ * kChannels);
        return png;
    }

private:
    double scale_;
    int width_;
    int height_;
    std::vector<double> light_;
};

/// The mass between the centres of the cells, relative to the mean.
void paint_cloud(const Flock& flock, std::span<const Agent> cells, Canvas& canvas) {
    constexpr std::array kTint{0.10, 0.32, 0.75};
    const int rows = flock.params().rows;
    const int columns = flock.params().agents / rows;
    const double mean =
        std::max(flock.scene().agents, 1) * double{1 << kMassShift} / (rows * columns);
    const auto mass = [&](double column, double row) {
        return cells[std::clamp(static_cast<int>(row), 0, rows - 1) * columns +
                     std::clamp(static_cast<int>(column), 0, columns - 1)]
            .spare;
    };
    canvas.flood([&](double x, double y, size_t channel) {
        const double column = x / (1 << kSightShift) - 0.5;
        const double row = y / (1 << kSightShift) - 0.5;
        const auto along = [&](double at) {
            return std::lerp(mass(column, at), mass(column + 1, at), column - std::floor(column));
        };
        return kTint[channel] * std::lerp(along(row), along(row + 1), row - std::floor(row)) / mean;
    });
}

void paint_labels(const Flock& flock, Canvas& canvas) {
    const MachineWorld& world = *flock.scene().machines;
    canvas.flood([&](double x, double y, size_t channel) {
        const int label = world.map.label_at(static_cast<int>(x), flock.params().size_x,
                                             static_cast<int>(y), flock.params().size_y);
        return world.labels[label].colour[channel] / 1000.0;
    });
}

}  // namespace

std::string crowd_as_png(const Flock& flock, std::span<const Agent> agents) {
    const FlockScene& scene = flock.scene();
    Canvas canvas(flock.params());
    if (scene.field) {
        paint_cloud(flock, agents, canvas);
        return canvas.as_png();
    }
    if (scene.machines) {
        paint_labels(flock, canvas);
    }
    const bool by_kind = (scene.machines ? scene.machines->kinds.size() : scene.species.size()) > 1;
    for (const Agent& agent : agents) {
        canvas.dot(
            agent,
            by_kind ? 2.4 * ((agent.spare >> kKindShift) - 1) : std::atan2(agent.vy, agent.vx),
            agents.size());
    }
    return canvas.as_png();
}

}  // namespace throng
