#include "client/desktop/world/landscape.h"

#include <glm/glm.hpp>
#include <glm/gtc/constants.hpp>
#include <glm/gtc/noise.hpp>

#include "shared/random.h"

namespace throng {
namespace {

// As in shaders/daylight.glsl.
constexpr glm::vec3 kTowardsSun{-0.45F, -0.36F, 0.82F};
constexpr glm::vec3 kGrass{0.27F, 0.42F, 0.22F};

/// The grid's lines beyond each edge of the field, in metres.
constexpr std::array<float, 14> kOutwards{6,   14,  24,  36,  50,  68,  90,
                                          118, 152, 195, 250, 320, 410, 540};
constexpr int kCellsAlongField = 12;

float beyond_field(glm::vec2 point, glm::vec2 field) {
    return glm::length(point - glm::clamp(point, glm::vec2(0), field));
}

/// It stays low to the south, where the camera is.
float height_at(glm::vec2 point, glm::vec2 field) {
    const float beyond = beyond_field(point, field) - (point.y < 0 ? 50.0F : 6.0F);
    const float hills =
        0.55F + 0.4F * glm::perlin(point / 83.0F) + 0.16F * glm::perlin(point / 31.0F);
    return hills * (20 * glm::smoothstep(0.0F, 80.0F, beyond) +
                    42 * glm::smoothstep(90.0F, 330.0F, beyond));
}

void add_lit(Scenery& scenery, const std::array<glm::vec3, 3>& corners, glm::vec3 colour) {
    const glm::vec3 normal =
        glm::normalize(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
    const glm::vec3 lit = colour * (0.3F + 0.85F * std::max(glm::dot(normal, kTowardsSun), 0.2F));
    for (const glm::vec3& corner : corners) {
        scenery.push_back({{corner.x, corner.y, corner.z}, {lit.r, lit.g, lit.b}});
    }
}

std::vector<float> grid_lines(float length) {
    std::vector<float> lines;
    for (const float outwards : kOutwards) {
        lines.insert(lines.end(), {-outwards, length + outwards});
    }
    for (int cell = 0; cell <= kCellsAlongField; ++cell) {
        lines.push_back(length * static_cast<float>(cell) / kCellsAlongField);
    }
    std::sort(lines.begin(), lines.end());
    return lines;
}

void add_hills(Scenery& scenery, glm::vec2 field) {
    const std::vector<float> xs = grid_lines(field.x);
    const std::vector<float> ys = grid_lines(field.y);
    const auto at = [&](size_t column, size_t row) {
        return glm::vec3(xs[column], ys[row], height_at({xs[column], ys[row]}, field));
    };
    for (size_t row = 1; row < ys.size(); ++row) {
        for (size_t column = 1; column < xs.size(); ++column) {
            const glm::vec3 middle = (at(column - 1, row - 1) + at(column, row)) / 2.0F;
            if (beyond_field(middle, field) > 0) {
                const float dryness = glm::smoothstep(2.0F, 40.0F, middle.z) +
                                      0.25F * glm::perlin(glm::vec2(middle) / 47.0F);
                const glm::vec3 colour = glm::mix(kGrass * 0.95F, {0.45F, 0.48F, 0.30F}, dryness);
                add_lit(scenery, {at(column - 1, row - 1), at(column, row - 1), at(column, row)},
                        colour);
                add_lit(scenery, {at(column - 1, row - 1), at(column, row), at(column - 1, row)},
                        colour);
            }
        }
    }
}

void add_fir(Scenery& scenery, glm::vec3 foot, float height, glm::vec3 colour) {
    constexpr int kSides = 5;
    for (const float tier : {0.0F, 0.38F}) {
        const auto rim = [&](int side) {
            const float angle =
                glm::two_pi<float>() * (static_cast<float>(side) + tier + foot.x) / kSides;
            return foot + height * glm::vec3(glm::vec2(std::cos(angle), std::sin(angle)) *
                                                 (0.3F - tier / 4),
                                             tier);
        };
        for (int side = 0; side < kSides; ++side) {
            add_lit(
                scenery,
                {rim(side), rim(side + 1), foot + glm::vec3(0, 0, height * (0.7F + 0.8F * tier))},
                colour);
        }
    }
}

}  // namespace

std::shared_ptr<const Scenery> make_landscape(Vec2 field, int trees) {
    constexpr double kWoods = 110;
    const glm::vec2 size{field.x, field.y};
    const auto scenery = std::make_shared<Scenery>();
    Random random(1);
    while (trees > 0) {
        const glm::vec2 point{random.uniform(-kWoods, field.x + kWoods),
                              random.uniform(-kWoods, field.y + kWoods)};
        if (beyond_field(point, size) > (point.y < 0 ? 55 : 7) &&
            glm::perlin(point / 40.0F) > -0.1F) {
            const auto shade = static_cast<float>(random.uniform());
            add_fir(*scenery, {point, height_at(point, size) - 0.8F},
                    static_cast<float>(random.uniform(8, 15)),
                    glm::mix(glm::vec3(0.13F, 0.33F, 0.20F), {0.27F, 0.46F, 0.18F}, shade));
            --trees;
        }
    }
    add_hills(*scenery, size);
    return scenery;
}

}  // namespace throng
