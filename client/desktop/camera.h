// A camera that looks north and down at a point of the arena.
#pragma once

#include <glm/glm.hpp>

#include "sim/arena/arena.h"

namespace throng {

class Camera {
public:
    /// Eases towards `point`. `seconds` have passed since the last call.
    void follow(Vec2 point, float seconds);
    /// Positive steps move closer.
    void zoom(float steps);
    void set_aspect(float width_over_height) { aspect_ = width_over_height; }

    glm::vec3 eye() const;
    /// To Vulkan's clip space: y down, depth from 0 to 1.
    glm::mat4 view_projection() const;
    /// In metres, at the point that it follows.
    float screen_height() const;

    /// Screen points run from (0, 0) at the top left to (1, 1).
    Vec2 point_under(glm::vec2 screen, float height) const;
    /// Far off the screen for a point behind the camera.
    glm::vec2 project(glm::vec3 point) const;

private:
    Vec2 focus_ = arena::kSize.metres() * 0.5F;
    float distance_ = 62;
    float aspect_ = 1;
};

}  // namespace throng
