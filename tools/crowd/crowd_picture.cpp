#include <algorithm>
#include <numbers>

#include "sim/brain/world/brain_scene.h"
#include "sim/crowd/rules/pass_layouts.h"
#include "sim/fsm/machine.h"
#include "tools/ants/colony_picture.h"
#include "tools/crowd/crowd_export.h"

namespace throng {
namespace {

constexpr int kChannels = 3;

/// Light adds up, so the order of the agents does not matter.
class Canvas {
public:
    explicit Canvas(const FlockParams& params)
        : raster_(Raster::over(params)), light_(raster_.pixels.size()) {}

    /// `light_at(x, y, channel)` takes a position.
    template <typename Light>
    void flood(Light light_at) {
        for (size_t index = 0; index < light_.size(); ++index) {
            const size_t row = index / kChannels / raster_.width;
            light_[index] += light_at(
                static_cast<double>(index / kChannels % raster_.width) / raster_.scale,
                static_cast<double>(raster_.height - 1 - row) / raster_.scale, index % kChannels);
        }
    }

    void dot(const Agent& agent, double hue, size_t crowd) {
        const auto x = static_cast<int>(agent.x * raster_.scale);
        const int y = raster_.height - 1 - static_cast<int>(agent.y * raster_.scale);
        const int size = crowd < 30000 ? 2 : 1;
        const double exposure =
            std::min(0.012, 0.0012 * raster_.width * raster_.height / static_cast<double>(crowd));
        for (int corner = 0; corner < size * size; ++corner) {
            const int pixel = std::min(y + corner / 2, raster_.height - 1) * raster_.width +
                              std::min(x + corner % 2, raster_.width - 1);
            for (int channel = 0; channel < kChannels; ++channel) {
                light_[pixel * kChannels + channel] +=
                    exposure *
                    (130 + 120 * std::cos(hue - channel * 2 * std::numbers::pi / kChannels));
            }
        }
    }

    std::string as_png() {
        std::transform(light_.begin(), light_.end(), raster_.pixels.begin(), [](double amount) {
            return static_cast<uint8_t>(255 - 243 * std::exp(-amount));
        });
        return raster_.as_png();
    }

private:
    Raster raster_;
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

std::string crowd_as_png(const Flock& flock, const CrowdSnapshot& state) {
    const FlockScene& scene = flock.scene();
    const std::vector<Agent>& agents = state.agents;
    if (scene.colony) {
        return draw_colony(flock, state).as_png();
    }
    Canvas canvas(flock.params());
    if (scene.field) {
        paint_cloud(flock, agents, canvas);
        return canvas.as_png();
    }
    if (scene.machines) {
        paint_labels(flock, canvas);
    }
    const bool by_kind = (scene.brains     ? scene.brains->emitters.size()
                          : scene.machines ? scene.machines->kinds.size()
                                           : scene.species.size()) > 1;
    for (const Agent& agent : agents) {
        canvas.dot(
            agent,
            by_kind ? 2.4 * ((agent.spare >> kKindShift) - 1) : std::atan2(agent.vy, agent.vx),
            agents.size());
    }
    return canvas.as_png();
}

}  // namespace throng
