#include "sim/colony/colony_scenery.h"

#include <glm/glm.hpp>

namespace throng {
namespace {

constexpr glm::vec3 kTowardsSun{-0.45F, -0.36F, 0.82F};
constexpr glm::vec3 kEarth{0.80F, 0.72F, 0.55F};
constexpr glm::vec3 kSummit{0.72F, 0.86F, 0.72F};
constexpr glm::vec3 kStone{0.46F, 0.49F, 0.54F};
constexpr glm::vec3 kSoft{0.85F, 0.50F, 0.24F};
constexpr glm::vec3 kFood{0.30F, 0.80F, 0.15F};
/// Neighbouring faces that meet at a sharper angle than this cosine keep their edge.
constexpr float kCrease = 0.8F;

glm::vec3 vec(const Float3& v) {
    return {v[0], v[1], v[2]};
}

Float3 floats(glm::vec3 v) {
    return {v.x, v.y, v.z};
}

glm::vec3 unit(glm::vec3 v) {
    return v / std::max(glm::length(v), 1e-20F);
}

/// Meshes may wind either way, so both sides of a face are lit alike.
Float3 lit(glm::vec3 colour, glm::vec3 normal) {
    return floats(colour * (0.42F + 0.62F * std::abs(glm::dot(unit(normal), kTowardsSun))));
}

void add_mesh(const TriangleMesh& mesh, glm::vec3 colour, Scenery& scenery) {
    const auto place = [&](uint32_t vertex) {
        const Point& point = mesh.vertices[vertex];
        return glm::vec3(point.x, point.y, point.z) / float{Fixed::kOne};
    };
    const auto normal_of = [&](const std::array<uint32_t, 3>& corners) {
        return unit(glm::cross(place(corners[1]) - place(corners[0]),
                               place(corners[2]) - place(corners[0])));
    };
    const Box bounds = mesh.bounds();
    const float lowest = static_cast<float>(bounds.low.z) / Fixed::kOne;
    const float relief = static_cast<float>(std::max<int64_t>(bounds.size().z, 1)) / Fixed::kOne;
    std::vector<glm::vec3> smooth(mesh.vertices.size());
    for (const auto& triangle : mesh.triangles) {
        for (const uint32_t vertex : triangle) {
            smooth[vertex] += normal_of(triangle);
        }
    }
    for (const auto& triangle : mesh.triangles) {
        const glm::vec3 face = normal_of(triangle);
        for (const uint32_t vertex : triangle) {
            // Seen from above, only this tells a roof from the floor.
            const glm::vec3 paint =
                colour * glm::mix(glm::vec3(1), kSummit, (place(vertex).z - lowest) / relief);
            const glm::vec3 mean = unit(smooth[vertex]);
            scenery.push_back(
                {floats(place(vertex)), lit(paint, glm::dot(mean, face) > kCrease ? mean : face)});
        }
    }
}

/// A fan around `top`, whose rim lies about `foot`.
void add_cone(const SceneryCorner& top, glm::vec3 foot, glm::vec3 up, float radius, int sides,
              const SceneryCorner& rim, Scenery& scenery) {
    const glm::vec3 across =
        unit(glm::cross(up, std::abs(up.x) < 0.9F ? glm::vec3(1, 0, 0) : glm::vec3(0, 1, 0)));
    const auto at_side = [&](int side) {
        const float angle = 6.2831853F * static_cast<float>(side) / static_cast<float>(sides);
        const glm::vec3 out = across * std::cos(angle) + glm::cross(up, across) * std::sin(angle);
        return SceneryCorner{floats(foot + out * radius), rim.colour, rim.opacity};
    };
    for (int side = 0; side < sides; ++side) {
        scenery.insert(scenery.end(), {top, at_side(side), at_side(side + 1)});
    }
}

}  // namespace

Scenery terrain_scenery(const ColonyScene& scene) {
    Scenery scenery;
    add_mesh(scene.terrain.ground, kEarth, scenery);
    add_mesh(scene.terrain.obstacles, kStone, scenery);
    return scenery;
}

Scenery site_scenery(const Flock& flock, const ColonyState& state) {
    const ColonyModel& model = *colony_of(flock);
    Scenery scenery;
    const auto add_heap = [&](const Site& site, float radius, float steepness, glm::vec3 top,
                              glm::vec3 rim) {
        const auto [foot, up] = state.ground_at(site);
        add_cone({floats(vec(foot) + vec(up) * radius * steepness), floats(top)}, vec(foot),
                 vec(up), radius, 20, {{}, floats(rim)}, scenery);
    };
    for (int nest = 0; nest < model.params().nest_count; ++nest) {
        const auto radius = static_cast<float>(model.scene().nests[nest].radius.to_double());
        const glm::vec3 colour = vec(colour_of_nest(nest));
        add_heap(model.params().nests[nest], radius, 0.45F, colour * 0.1F, colour * 0.6F);
    }
    const std::vector<int> left = state.food({}).left;
    for (size_t food = 0; food < left.size(); ++food) {
        const FoodScene& scene = model.scene().foods[food];
        if (left[food] > 0) {
            const double radius =
                scene.radius.to_double() * std::cbrt(1.0 * left[food] / scene.amount);
            add_heap(model.params().foods[food], static_cast<float>(radius), 0.9F,
                     glm::mix(kFood, glm::vec3(1, 1, 0.5F), 0.6F), kFood * 0.7F);
        }
    }
    return scenery;
}

Scenery trail_scenery(const Flock& flock, const ColonyState& state) {
    const auto cell = static_cast<float>(flock.scene().sight.to_double());
    Scenery scenery;
    for (const TrailSpot& spot : state.trails()) {
        const glm::vec3 place = vec(spot.foot) + vec(spot.up) * cell * 0.1F;
        const Float3 colour = colour_of_nest(spot.nest);
        const float opacity = std::min(0.06F + 0.07F * std::log2(spot.strength), 0.8F);
        add_cone({floats(place), colour, opacity}, place, vec(spot.up), cell * 1.2F, 4,
                 {{}, colour, 0}, scenery);
    }
    return scenery;
}

Scenery soft_scenery(const ColonyState& state) {
    Scenery scenery;
    const std::vector<Float3> soft = state.soft_surface();
    for (size_t first = 0; first < soft.size(); first += 3) {
        const Float3 colour = lit(kSoft, glm::cross(vec(soft[first + 1]) - vec(soft[first]),
                                                    vec(soft[first + 2]) - vec(soft[first])));
        for (size_t corner = first; corner < first + 3; ++corner) {
            scenery.push_back({soft[corner], colour, 0.5F});
        }
    }
    return scenery;
}

}  // namespace throng
