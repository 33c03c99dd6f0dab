#include "client/desktop/world/camera.h"

#include <glm/gtc/matrix_transform.hpp>

namespace throng {
namespace {

constexpr float kLowestPitch = glm::radians(13.0F);
constexpr float kHighestPitch = glm::radians(48.0F);
constexpr float kHighestFrom = 75;  ///< Metres.
constexpr float kFieldOfView = glm::radians(50.0F);
constexpr float kFollowRate = 8;  ///< Per second.

}  // namespace

void Camera::follow(Vec2 point, float seconds) {
    focus_ = focus_ + (point - focus_) * (1 - std::exp(-kFollowRate * seconds));
}

void Camera::zoom(float steps) {
    distance_ = glm::clamp(distance_ * std::pow(0.88F, steps), kNearest, kFarthest);
}

glm::vec3 Camera::eye() const {
    const float pitch =
        glm::mix(kLowestPitch, kHighestPitch,
                 std::min((distance_ - kNearest) / (kHighestFrom - kNearest), 1.0F));
    const Vec2 ground = focus_ - Vec2::from_angle(heading_).left() * (distance_ * std::cos(pitch));
    return {ground.x, ground.y, 2 + distance_ * std::sin(pitch)};
}

float Camera::screen_height() const {
    return 2 * distance_ * std::tan(kFieldOfView / 2);
}

glm::mat4 Camera::view_projection() const {
    glm::mat4 projection = glm::perspectiveRH_ZO(kFieldOfView, aspect_, 4.0F, 1200.0F);
    projection[1][1] = -projection[1][1];
    return projection * glm::lookAtRH(eye(), {focus_.x, focus_.y, 2}, {0, 0, 1});
}

Vec2 Camera::point_under(glm::vec2 screen, float height) const {
    const glm::vec2 clip = glm::clamp(screen, 0.0F, 1.0F) * 2.0F - 1.0F;
    const glm::vec4 far = glm::inverse(view_projection()) * glm::vec4(clip, 0.9F, 1);
    const glm::vec3 ray = glm::normalize(glm::vec3(far) / far.w - eye());
    const glm::vec3 hit = eye() + ray * ((height - eye().z) / std::min(ray.z, -0.02F));
    return {hit.x, hit.y};
}

glm::vec2 Camera::project(glm::vec3 point) const {
    const glm::vec4 clip = view_projection() * glm::vec4(point, 1);
    return clip.w < 1 ? glm::vec2(-9) : glm::vec2(clip) / clip.w * 0.5F + 0.5F;
}

}  // namespace throng
