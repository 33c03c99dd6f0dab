// A camera that looks at a point of the ground. It comes lower as it comes closer.
#pragma once

#include <glm/glm.hpp>

#include "sim/arena/arena.h"

namespace throng {

class Camera {
public:
    static constexpr float kNearest = 20;
    static constexpr float kFarthest = 170;

    /// It looks north, from `distance` metres.
    Camera(Vec2 focus, float distance) : focus_(focus), distance_(distance) {}

    /// Eases towards `point`. `seconds` have passed since the last call.
    void follow(Vec2 point, float seconds);
    /// Positive steps move closer.
    void zoom(float steps);
    /// In radians, anticlockwise from north.
    void set_heading(float heading) { heading_ = heading; }
    void set_aspect(float width_over_height) { aspect_ = width_over_height; }

    Vec2 focus() const { return focus_; }
    float distance() const { return distance_; }
    glm::vec3 eye() const;
    /// To Vulkan's clip space: y down, depth from 0 to 1.
    glm::mat4 view_projection() const;
    /// In metres, at the point that it follows.
    float screen_height() const;

    /// Screen points run from (0, 0) at the top left to (1, 1). The sky gives a point far away.
    Vec2 point_under(glm::vec2 screen, float height) const;
    /// Far off the screen for a point behind the camera.
    glm::vec2 project(glm::vec3 point) const;

private:
    Vec2 focus_;
    float distance_;
    float heading_ = 0;
    float aspect_ = 1;
};

}  // namespace throng
