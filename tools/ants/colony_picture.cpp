#include "tools/ants/colony_picture.h"

#include "sim/colony/colony_scenery.h"

namespace throng {
namespace {

class TopView {
public:
    explicit TopView(const Flock& flock)
        : raster_(Raster::over(flock.params())),
          scale_(static_cast<float>(raster_.scale / flock.metres_per_unit())),
          heights_(raster_.pixels.size() / 3, -INFINITY) {}

    /// Only what is `opaque` hides what comes later.
    void draw(const Scenery& scenery, bool opaque) {
        for (size_t first = 0; first + 2 < scenery.size(); first += 3) {
            draw_triangle(std::span(scenery).subspan(first, 3), opaque);
        }
    }

    void draw(const AntPose& ant, float cell) {
        const Float3 colour = ant.loaded ? Float3{0.05F, 0.45F, 0} : Float3{0.12F, 0.05F, 0.02F};
        const int dots = static_cast<int>(ant.length * scale_) + 1;
        for (int dot = 0; dot < dots; ++dot) {
            const float along =
                (static_cast<float>(dot) - static_cast<float>(dots - 1) / 2) / scale_;
            blend(static_cast<int>((ant.foot[0] + ant.forward[0] * along) * scale_),
                  static_cast<int>((ant.foot[1] + ant.forward[1] * along) * scale_),
                  {{0, 0, ant.foot[2] + cell}, colour, 0.9F}, false);
        }
    }

    Raster take() { return std::move(raster_); }

private:
    void draw_triangle(std::span<const SceneryCorner> corners, bool opaque) {
        const auto pixels = [&](int axis, int size) {
            const auto [low, high] = std::minmax(
                {corners[0].position[axis], corners[1].position[axis], corners[2].position[axis]});
            const auto inside = [&](float metres) {
                return static_cast<int>(
                    std::clamp(metres * scale_, 0.0F, static_cast<float>(size - 1)));
            };
            return std::pair(inside(low), inside(high));
        };
        const auto area = [&](int corner, float x, float y) {
            const Float3& a = corners[(corner + 1) % 3].position;
            const Float3& b = corners[(corner + 2) % 3].position;
            return (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
        };
        const float whole = area(0, corners[0].position[0], corners[0].position[1]);
        const auto [west, east] = pixels(0, raster_.width);
        const auto [south, north] = pixels(1, raster_.height);
        for (int y = south; y <= north && std::abs(whole) > 1e-9F; ++y) {
            for (int x = west; x <= east; ++x) {
                SceneryCorner mix{{}, {}, 0};
                float least = 1;
                for (int corner = 0; corner < 3; ++corner) {
                    const float share = area(corner, (static_cast<float>(x) + 0.51F) / scale_,
                                             (static_cast<float>(y) + 0.52F) / scale_) /
                                        whole;
                    least = std::min(least, share);
                    mix.opacity += share * corners[corner].opacity;
                    for (int axis = 0; axis < 3; ++axis) {
                        mix.position[axis] += share * corners[corner].position[axis];
                        mix.colour[axis] += share * corners[corner].colour[axis];
                    }
                }
                if (least >= 0) {
                    blend(x, y, mix, opaque);
                }
            }
        }
    }

    void blend(int x, int y, const SceneryCorner& paint, bool opaque) {
        if (x < 0 || y < 0 || x >= raster_.width || y >= raster_.height) {
            return;
        }
        const size_t pixel = size_t{1} * (raster_.height - 1 - y) * raster_.width + x;
        if (paint.position[2] < heights_[pixel]) {
            return;
        }
        heights_[pixel] = opaque ? paint.position[2] : heights_[pixel];
        for (size_t channel = 0; channel < 3; ++channel) {
            uint8_t& byte = raster_.pixels[3 * pixel + channel];
            byte = static_cast<uint8_t>(std::lerp(static_cast<float>(byte),
                                                  255 * std::min(paint.colour[channel], 1.0F),
                                                  paint.opacity));
        }
    }

    Raster raster_;
    float scale_;  ///< Pixels to a metre.
    std::vector<float> heights_;
};

}  // namespace

Raster draw_colony(const Flock& flock, const CrowdSnapshot& state) {
    const ColonyState colony(flock, state.memory);
    TopView view(flock);
    view.draw(terrain_scenery(*flock.scene().colony), true);
    view.draw(trail_scenery(flock, colony), false);
    view.draw(soft_scenery(colony), false);
    view.draw(site_scenery(flock, colony), false);
    for (const Agent& agent : state.agents) {
        view.draw(colony.pose_of(agent), static_cast<float>(flock.scene().sight.to_double()));
    }
    return view.take();
}

}  // namespace throng
