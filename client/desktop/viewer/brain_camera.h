// The camera of a scene of brains, in the coordinates of its crowd.
#pragma once

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "sim/brain/draw/canvas.h"

namespace throng {

class BrainCamera {
public:
    explicit BrainCamera(const brain::World& world)
        : lens_(world.view.camera.value_or(usual_camera(world))) {
        const glm::mat4 into = brain::into_crowd(world);
        look_ = into * glm::vec4(glm::make_vec3(lens_.look.data()), 1);
        offset_ = glm::vec3(into * glm::vec4(glm::make_vec3(lens_.eye.data()), 1)) - look_;
        up_ = glm::normalize(glm::mat3(into) * glm::make_vec3(lens_.up.data()));
        const glm::vec3 following =
            glm::mat3(into) * glm::make_vec3(world.view.follow_offset.data());
        offset_ = glm::length(glm::cross(following, up_)) > 1e-3F ? following : offset_;
    }

    /// In radians: around its up, around its right, and around its line of sight.
    void turn(float yaw, float pitch, float roll) {
        const auto turned = [](glm::vec3 v, float angle, glm::vec3 axis) {
            return glm::mat3(glm::rotate(glm::mat4(1), angle, axis)) * v;
        };
        const float from_top =
            std::acos(glm::clamp(glm::dot(glm::normalize(offset_), up_), -1.0F, 1.0F));
        offset_ =
            turned(turned(offset_, glm::clamp(from_top - pitch, 0.02F, 3.12F) - from_top, right()),
                   -yaw, up_);
        up_ = turned(up_, roll, offset_);
    }

    /// In heights of the screen. Positive `zoom` moves closer.
    void move(glm::vec2 across, float zoom) {
        look_ += (right() * across.x + glm::normalize(glm::cross(offset_, right())) * across.y) *
                 screen_height();
        offset_ = glm::normalize(offset_) * glm::clamp(glm::length(offset_) * std::pow(0.85F, zoom),
                                                       2 * lens_.near, lens_.far);
    }

    void look_at(glm::vec3 point) { look_ = point; }
    float screen_height() const {
        return 2 * glm::length(offset_) * std::tan(glm::radians(lens_.degrees) / 2);
    }

    /// The scene's aspect holds for a window of the scene's shape, and follows any other.
    glm::mat4 view_projection(float window_aspect) const {
        const float aspect = lens_.aspect * window_aspect * static_cast<float>(lens_.height) /
                             static_cast<float>(lens_.width);
        glm::mat4 projection =
            glm::perspectiveRH_ZO(glm::radians(lens_.degrees), aspect, lens_.near, lens_.far);
        projection[1][1] = -projection[1][1];
        return projection * glm::lookAtRH(look_ + offset_, look_, up_);
    }

private:
    static brain::View::Camera usual_camera(const brain::World& world) {
        const glm::vec3 middle = (brain::real(world.low) + brain::real(world.high)) / 2.0F;
        const float extent = glm::length(brain::real(world.high) - brain::real(world.low));
        return {{middle.x, middle.y + extent / 2, middle.z + extent},
                {middle.x, middle.y, middle.z},
                {0, 1, 0},
                1,
                1,
                45,
                1,
                extent / 500,
                8 * extent};
    }

    glm::vec3 right() const { return glm::normalize(glm::cross(up_, offset_)); }

    brain::View::Camera lens_;
    glm::vec3 look_{};
    glm::vec3 offset_{};  ///< To the eye.
    glm::vec3 up_{};
};

}  // namespace throng
