// A camera that circles the middle of a world.
#pragma once

#include <glm/gtc/matrix_transform.hpp>

namespace throng {

class OrbitCamera {
public:
    explicit OrbitCamera(glm::vec3 world)
        : centre_(world / 2.0F),
          extent_(glm::length(world)),
          pitch_(world.z > 0 ? 0.5F : 1.15F),
          distance_(extent_ * (world.z > 0 ? 1.25F : 0.95F)) {}

    /// `drag` is in widths and heights of the screen. Positive `zoom` moves closer.
    void turn(glm::vec2 drag, float zoom) {
        yaw_ -= 5 * drag.x;
        pitch_ = glm::clamp(pitch_ + 3 * drag.y, 0.03F, 1.55F);
        distance_ = glm::clamp(distance_ * std::pow(0.85F, zoom), extent_ / 1000, 3 * extent_);
    }

    float distance() const { return distance_; }

    /// To Vulkan's clip space.
    glm::mat4 view_projection(float aspect) const {
        const glm::vec3 outwards{std::sin(yaw_) * std::cos(pitch_),
                                 -std::cos(yaw_) * std::cos(pitch_), std::sin(pitch_)};
        glm::mat4 projection =
            glm::perspectiveRH_ZO(glm::radians(50.0F), aspect, distance_ / 20, distance_ + extent_);
        projection[1][1] = -projection[1][1];
        return projection * glm::lookAtRH(centre_ + outwards * distance_, centre_, {0, 0, 1});
    }

private:
    glm::vec3 centre_;
    float extent_;
    float yaw_ = 0;
    float pitch_;
    float distance_;
};

}  // namespace throng
