#include "client/desktop/camera.h"

#include <glm/gtc/matrix_transform.hpp>

namespace throng {
namespace {

constexpr float kPitch = glm::radians(48.0F);
constexpr float kFieldOfView = glm::radians(50.0F);
constexpr float kFollowRate = 8;  ///< Per second.

}  // namespace

void Camera::follow(Vec2 point, float seconds) {
    // Near a wall, the arena is worth more of the screen than what lies outside it.
    const Vec2 size = arena::kSize.metres();
    const float inset = std::min(distance_ * 0.45F, size.y / 2);
    point = {glm::clamp(point.x, inset, size.x - inset),
             glm::clamp(point.y, inset / 3, size.y - inset / 2)};
    focus_ = focus_ + (point - focus_) * (1 - std::exp(-kFollowRate * seconds));
}

void Camera::zoom(float steps) {
    distance_ = glm::clamp(distance_ * std::pow(0.88F, steps), 25.0F, 170.0F);
}

glm::vec3 Camera::eye() const {
    return {focus_.x, focus_.y - distance_ * std::cos(kPitch), distance_ * std::sin(kPitch)};
}

float Camera::screen_height() const {
    return 2 * distance_ * std::tan(kFieldOfView / 2);
}

glm::mat4 Camera::view_projection() const {
    glm::mat4 projection = glm::perspectiveRH_ZO(kFieldOfView, aspect_, 5.0F, 600.0F);
    projection[1][1] = -projection[1][1];
    return projection * glm::lookAtRH(eye(), {focus_.x, focus_.y, 0}, {0, 0, 1});
}

Vec2 Camera::point_under(glm::vec2 screen, float height) const {
    // The camera is steep enough that every ray on the screen points downwards.
    const glm::vec2 clip = glm::clamp(screen, 0.0F, 1.0F) * 2.0F - 1.0F;
    const glm::vec4 far = glm::inverse(view_projection()) * glm::vec4(clip, 0.9F, 1);
    const glm::vec3 ray = glm::vec3(far) / far.w - eye();
    const glm::vec3 hit = eye() + ray * ((height - eye().z) / ray.z);
    return {hit.x, hit.y};
}

glm::vec2 Camera::project(glm::vec3 point) const {
    const glm::vec4 clip = view_projection() * glm::vec4(point, 1);
    return glm::vec2(clip) / std::max(clip.w, 1e-3F) * 0.5F + 0.5F;
}

}  // namespace throng
