#include "sim/brain/draw/props.h"

#include <glm/gtc/type_ptr.hpp>

namespace throng::brain {
namespace {

constexpr int kPathPieces = 48;
/// Each way. Finer lattices show only some of their lines.
constexpr int kMaxLatticeLines = 64;
constexpr int kMaxGroundQuads = 192;
constexpr glm::vec3 kTowardsSun{-0.45F, 0.82F, 0.36F};

const Pen kStone{{0.55F, 0.57F, 0.62F}};
const Pen kFaint{{0.35F, 0.4F, 0.45F}};
const Pen kWind{{0.4F, 0.8F, 1}, 2};

glm::mat3 ball_of(int32_t radius) {
    return glm::mat3(static_cast<float>(radius) / kOne);
}

glm::mat3 box_of(const Object& object) {
    const glm::vec3 size = real(object.size);
    return {real(object.axes[0]) * size.x, real(object.axes[1]) * size.y,
            real(object.axes[2]) * size.z};
}

}  // namespace

Props::Props(const World& world, Canvas& canvas)
    : world_(world),
      canvas_(canvas),
      cube_(canvas.add_mesh(mesh_of(Shape{Primitive::Cube}))),
      disc_(canvas.add_mesh(mesh_of(Shape{Primitive::Cylinder, 32, 1}))),
      globe_(canvas.add_mesh(mesh_of(Shape{Primitive::Sphere, 12, 8}))) {}

void Props::line(glm::vec3 from, glm::vec3 to, const Pen& pen) {
    canvas_.line(into_crowd(world_) * glm::vec4(from, 1), into_crowd(world_) * glm::vec4(to, 1),
                 pen);
}

void Props::put(int mesh, const Tuple& centre, const glm::mat3& axes, const Pen& pen) {
    canvas_.put(
        mesh, into_crowd(world_) * glm::mat4(glm::mat4x3(axes[0], axes[1], axes[2], real(centre))),
        pen);
}

void Props::draw(const Extras& extras) {
    for (const Object& obstacle : world_.obstacles) {
        put(cube_, obstacle.centre, box_of(obstacle), kStone);
    }
    for (const Plane& plane : world_.planes) {
        const glm::vec3 normal = real(plane.normal);
        const glm::vec3 across =
            glm::normalize(glm::cross(normal, glm::mat3(1)[std::abs(normal.x) < 0.9F ? 0 : 1]));
        put(disc_, plane.centre,
            ball_of(plane.radius) * glm::mat3(across, normal * 0.005F, glm::cross(normal, across)),
            kStone);
    }
    if (extras.bins) {
        draw_lattice(world_.bins, {{0.25F, 0.32F, 0.3F}});
    }
    if (extras.details) {
        draw_details();
    }
}

void Props::draw_lattice(const std::array<int, 3>& divisions, const Pen& pen) {
    const glm::vec3 low = real(world_.low);
    const glm::vec3 size = real(world_.high) - low;
    for (int along = 0; along < 3; ++along) {
        const int first = (along + 1) % 3;
        const int second = (along + 2) % 3;
        for (int a = 0; a <= divisions[first]; a += 1 + divisions[first] / kMaxLatticeLines) {
            for (int b = 0; b <= divisions[second]; b += 1 + divisions[second] / kMaxLatticeLines) {
                glm::vec3 share{};
                share[first] = static_cast<float>(a) / static_cast<float>(divisions[first]);
                share[second] = static_cast<float>(b) / static_cast<float>(divisions[second]);
                line(low + size * share, low + size * (share + glm::mat3(1)[along]), pen);
            }
        }
    }
}

void Props::draw_details() {
    draw_lattice({1, 1, 1}, kFaint);
    for (const Object& obstacle : world_.obstacles) {
        put(globe_, obstacle.centre, ball_of(obstacle.radius), kFaint);
    }
    for (const Object& wind : world_.winds) {
        const glm::vec3 tip =
            real(wind.centre) + real(wind.wind) / std::max(glm::length(real(wind.wind)), 1e-9F) *
                                    glm::length(real(wind.size)) / 2.0F;
        put(globe_, wind.centre, ball_of(wind.radius), {kWind.colour * 0.5F});
        line(real(wind.centre), tip, kWind);
        line(tip, tip, {kWind.colour, 7});
    }
    for (const Emitter& emitter : world_.emitters) {
        for (const Emitter::Goal& goal : emitter.goals) {
            line(real(goal.place), real(goal.place), {{1, 0.15F, 0.1F}, 10});
        }
        const auto on_path = [&](int piece) {
            const float t = static_cast<float>(piece) / kPathPieces;
            const auto& points = *emitter.path;
            return (real(points[0]) * (1 - t) + real(points[1]) * 3.0F * t) * (1 - t) * (1 - t) +
                   (real(points[2]) * 3.0F * (1 - t) + real(points[3]) * t) * t * t;
        };
        for (int piece = 0; emitter.path && piece < kPathPieces; ++piece) {
            line(on_path(piece), on_path(piece + 1), {{0.9F, 0.8F, 0.3F}, 2});
        }
    }
}

Scenery ground_scenery(const World& world) {
    const Ground& ground = world.ground;
    const bool flat = ground.heights.empty();
    const glm::ivec2 quads =
        ground.texture
            ? glm::ivec2(kMaxGroundQuads)
            : glm::clamp(glm::ivec2(ground.columns, ground.rows) - 1, 1, kMaxGroundQuads);
    const glm::vec3 low =
        real(flat ? Tuple{world.low[0], 0, world.low[2]} : Tuple{ground.low[0], 0, ground.low[1]});
    const glm::vec3 high = real(flat ? Tuple{world.high[0], 0, world.high[2]}
                                     : Tuple{ground.high[0], 0, ground.high[1]});
    const auto point_at = [&](glm::ivec2 corner) {
        const glm::vec2 share =
            glm::vec2(glm::clamp(corner, glm::ivec2(0), quads)) / glm::vec2(quads);
        const glm::vec2 place = share * glm::vec2(ground.columns - 1, ground.rows - 1);
        const auto height = [&](int right, int down) {
            const glm::ivec2 sample = glm::min(glm::ivec2(place) + glm::ivec2(right, down),
                                               glm::ivec2(ground.columns, ground.rows) - 1);
            return static_cast<float>(flat ? ground.level
                                           : ground.heights[sample.y * ground.columns + sample.x]) /
                   kOne;
        };
        const glm::vec2 within = glm::fract(place);
        return glm::mix(low, high, glm::vec3(share.x, 0, share.y)) +
               glm::vec3(0,
                         glm::mix(glm::mix(height(0, 0), height(1, 0), within.x),
                                  glm::mix(height(0, 1), height(1, 1), within.x), within.y),
                         0);
    };
    Scenery scenery;
    for (int quad = 0; ground.shown && quad < quads.x * quads.y; ++quad) {
        for (const glm::ivec2 offset : {glm::ivec2(0, 0), {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
            const glm::ivec2 corner = glm::ivec2(quad % quads.x, quad / quads.x) + offset;
            const auto slope = [&](glm::ivec2 step) {
                return point_at(corner + step) - point_at(corner - step);
            };
            glm::vec3 colour = glm::make_vec3(ground.colour.data());
            if (ground.texture) {
                const Image::Pixel pixel = ground.texture->blended_at(
                    corner.x, quads.x + 1, quads.y - corner.y, quads.y + 1);
                colour = glm::vec3(pixel[0], pixel[1], pixel[2]) / float{Image::kFull};
            }
            colour *=
                0.3F +
                0.85F * std::max(glm::dot(glm::normalize(glm::cross(slope({0, 1}), slope({1, 0}))),
                                          kTowardsSun),
                                 0.0F);
            const glm::vec3 place = into_crowd(world) * glm::vec4(point_at(corner), 1);
            scenery.push_back(
                {{place.x, place.y, place.z}, {colour.r, colour.g, colour.b}, ground.colour[3]});
        }
    }
    return scenery;
}

}  // namespace throng::brain
