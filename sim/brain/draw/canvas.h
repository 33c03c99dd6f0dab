// Collects instances by mesh. Even a single line or triangle is an instance, of a unit one.
#pragma once

#include "sim/brain/draw/meshes.h"

namespace throng::brain {

struct Pen {
    glm::vec3 colour{1};
    float amount = 1;  ///< See Instance.
    int material = -1;
    bool lit = true;
    bool smooth = true;
};

class Canvas {
public:
    // Of one drawing.
    static constexpr size_t kMaxInstances = 1000000;
    static constexpr size_t kMaxCorners = 48000000;

    Canvas();

    /// Only before the first drawing is taken. Gives its number.
    int add_mesh(const Mesh& mesh);

    void put(int mesh, const glm::mat4& matrix, const Pen& pen);
    /// Of no length, it is a point.
    void line(glm::vec3 from, glm::vec3 to, const Pen& pen);
    void triangle(glm::vec3 a, glm::vec3 b, glm::vec3 c, const Pen& pen);

    /// False once something did not fit.
    const bool& has_room() const { return has_room_; }
    /// It leaves the meshes.
    Drawing take();

private:
    struct Kind {
        Drawing::Batch batch;
        std::vector<Instance> instances;
    };

    std::shared_ptr<Mesh> corners_;
    std::vector<Kind> kinds_;
    size_t instances_ = 0;
    size_t corners_drawn_ = 0;
    bool has_room_ = true;
};

/// From a scene's coordinates to those of its crowd, in which z is up.
glm::mat4 into_crowd(const World& world);

}  // namespace throng::brain
