// A camera that circles a point, at first the middle of a world.
#pragma once

#include <glm/gtc/matrix_transform.hpp>

namespace throng {

class OrbitCamera {
public:
    /// The crowd either fills the world's height, or keeps near its floor.
    OrbitCamera(glm::vec3 world, bool in_the_air)
        : centre_(world * glm::vec3(0.5F, 0.5F, in_the_air ? 0.5F : 0.1F)),
          extent_(glm::length(world)),
          pitch_(in_the_air    ? 0.5F
                 : world.z > 0 ? 0.85F
                               : 1.15F),
          distance_(extent_ * (in_the_air    ? 1.25F
                               : world.z > 0 ? 0.75F
                                             : 0.95F)) {}

    /// `drag` is in widths and heights of the screen. Positive `zoom` moves closer.
    void turn(glm::vec2 drag, float zoom) {
        yaw_ -= 5 * drag.x;
        pitch_ = glm::clamp(pitch_ + 3 * drag.y, 0.03F, 1.55F);
        distance_ = glm::clamp(distance_ * std::pow(0.85F, zoom), extent_ / 1000, 3 * extent_);
    }

    /// Drags the floor along.
    void pan(glm::vec2 drag) {
        const glm::vec2 right{std::cos(yaw_), std::sin(yaw_)};
        const glm::vec2 move = glm::vec2(-right.y, right.x) * drag.y - right * drag.x * 1.5F;
        centre_ += glm::vec3(move * screen_height(), 0);
    }

    /// In metres, at the point that it circles.
    float screen_height() const { return 2 * distance_ * std::tan(kFieldOfView / 2); }

    /// To Vulkan's clip space.
    glm::mat4 view_projection(float aspect) const {
        const glm::vec3 outwards{std::sin(yaw_) * std::cos(pitch_),
                                 -std::cos(yaw_) * std::cos(pitch_), std::sin(pitch_)};
        glm::mat4 projection =
            glm::perspectiveRH_ZO(kFieldOfView, aspect, distance_ / 20, distance_ + extent_);
        projection[1][1] = -projection[1][1];
        return projection * glm::lookAtRH(centre_ + outwards * distance_, centre_, {0, 0, 1});
    }

private:
    static constexpr float kFieldOfView = glm::radians(50.0F);

    glm::vec3 centre_;
    float extent_;
    float yaw_ = 0;
    float pitch_;
    float distance_;
};

}  // namespace throng
