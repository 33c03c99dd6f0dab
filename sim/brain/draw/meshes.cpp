#include "sim/brain/draw/meshes.h"

#include <glm/gtc/constants.hpp>

namespace throng::brain {
namespace {

/// Neighbouring faces that meet at a sharper angle than this cosine keep their edge.
constexpr float kCrease = 0.6F;

glm::vec3 unit(glm::vec3 v) {
    return v / std::max(glm::length(v), 1e-20F);
}

void add_stroke(Mesh& mesh, glm::vec3 from, glm::vec3 to) {
    // Seen from its other end, left is right.
    const std::array<MeshCorner, 4> corners{
        {{from, 1, to, 1}, {from, -1, to, 1}, {to, 1, from, -1}, {to, -1, from, -1}}};
    mesh.insert(mesh.end(),
                {corners[0], corners[1], corners[2], corners[0], corners[2], corners[3]});
}

MeshCorner on_face(glm::vec3 position, glm::vec3 normal) {
    return {position, 0, position, 0, {normal, 0}, {normal, 0}};
}

void add_face(Mesh& mesh, glm::vec3 a, glm::vec3 b, glm::vec3 c) {
    const glm::vec3 normal = unit(glm::cross(b - a, c - a));
    mesh.insert(mesh.end(), {on_face(a, normal), on_face(b, normal), on_face(c, normal)});
}

Mesh cube() {
    Mesh mesh;
    for (int face = 0; face < 6; ++face) {
        const auto corner = [face](float a, float b) {
            glm::vec3 point;
            point[face % 3] = face < 3 ? 0.5F : -0.5F;
            point[(face + 1) % 3] = a;
            point[(face + 2) % 3] = b;
            return point;
        };
        add_face(mesh, corner(-0.5F, -0.5F), corner(0.5F, -0.5F), corner(0.5F, 0.5F));
        add_face(mesh, corner(-0.5F, -0.5F), corner(0.5F, 0.5F), corner(-0.5F, 0.5F));
    }
    return mesh;
}

Mesh round_mesh(const Shape& shape) {
    const bool ball =
        shape.primitive == Primitive::Sphere || shape.primitive == Primitive::SolidSphere;
    const bool cone = shape.primitive == Primitive::Cone;
    const int slices = std::max(shape.slices, 3);
    const int stacks = std::max(shape.stacks, ball ? 2 : 1);
    const auto at = [&](int slice, int stack) {
        const float around =
            glm::two_pi<float>() * static_cast<float>(slice) / static_cast<float>(slices);
        const float up = static_cast<float>(stack) / static_cast<float>(stacks);
        const glm::vec3 out{std::cos(around), 0, std::sin(around)};
        const glm::vec3 on_ball = out * std::sin(glm::pi<float>() * up) -
                                  glm::vec3(0, std::cos(glm::pi<float>() * up), 0);
        return ball ? on_face(on_ball, on_ball)
                    : on_face(out * (cone ? 1 - up : 1) + glm::vec3(0, up, 0),
                              unit(out + glm::vec3(0, cone ? 1 : 0, 0)));
    };
    Mesh mesh;
    for (int slice = 0; slice < slices; ++slice) {
        for (int stack = 0; stack < stacks; ++stack) {
            if (shape.primitive == Primitive::Sphere) {
                add_stroke(mesh, at(slice, stack).position, at(slice + 1, stack).position);
                add_stroke(mesh, at(slice, stack).position, at(slice, stack + 1).position);
            } else {
                mesh.insert(mesh.end(),
                            {at(slice, stack), at(slice + 1, stack), at(slice + 1, stack + 1),
                             at(slice, stack), at(slice + 1, stack + 1), at(slice, stack + 1)});
            }
        }
        for (int top = 0; !ball && top < (cone ? 1 : 2); ++top) {
            add_face(mesh, {0, top, 0}, at(slice, top * stacks).position,
                     at(slice + 1, top * stacks).position);
        }
    }
    return mesh;
}

/// Of one pose, with the faces of `faces`.
Mesh pose_of(const ObjFile& pose, const ObjFile& faces) {
    Mesh mesh;
    const auto place = [&](uint32_t vertex) {
        return glm::vec3(pose.vertices[vertex][0], pose.vertices[vertex][1],
                         pose.vertices[vertex][2]);
    };
    std::vector<glm::vec3> smooth(pose.vertices.size());
    for (const auto& triangle : faces.triangles) {
        add_face(mesh, place(triangle[0]), place(triangle[1]), place(triangle[2]));
        for (const uint32_t vertex : triangle) {
            smooth[vertex] += glm::vec3(mesh.back().normal);
        }
    }
    for (size_t corner = 0; corner < mesh.size(); ++corner) {
        const glm::vec4 mean{unit(smooth[faces.triangles[corner / 3][corner % 3]]), 0};
        mesh[corner].normal =
            glm::dot(mean, mesh[corner].normal) > kCrease ? mean : mesh[corner].normal;
    }
    return mesh;
}

}  // namespace

void assemble(Primitive primitive, size_t count,
              const std::function<void(std::initializer_list<size_t>)>& use) {
    for (size_t at = 0; at < count; ++at) {
        if (primitive == Primitive::Points) {
            use({at, at});
        } else if (primitive == Primitive::LineLoop) {
            use({at, (at + 1) % count});
        } else if (primitive == Primitive::Lines && at % 2 == 1) {
            use({at - 1, at});
        } else if (primitive == Primitive::Polygon && at >= 2) {
            use({0, at - 1, at});
        } else if (primitive == Primitive::Quads && at % 4 == 3) {
            use({at - 3, at - 2, at - 1});
            use({at - 3, at - 1, at});
        }
    }
}

Mesh mesh_of(const Shape& shape) {
    if (shape.primitive > Primitive::Quads) {
        return shape.primitive == Primitive::Cube ? cube() : round_mesh(shape);
    }
    Mesh mesh;
    assemble(shape.primitive, shape.vertices.size(), [&](std::initializer_list<size_t> indices) {
        const auto at = [&](size_t which) { return real(shape.vertices[indices.begin()[which]]); };
        indices.size() == 2 ? add_stroke(mesh, at(0), at(1)) : add_face(mesh, at(0), at(1), at(2));
    });
    return mesh;
}

Mesh mesh_of(const Cycle& cycle) {
    Mesh mesh = pose_of(*cycle.first, *cycle.first);
    const Mesh last = pose_of(*cycle.last, *cycle.first);
    for (size_t corner = 0; corner < mesh.size(); ++corner) {
        mesh[corner].other = last[corner].position;
        mesh[corner].other_normal = last[corner].normal;
    }
    return mesh;
}

}  // namespace throng::brain
