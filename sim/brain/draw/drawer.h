// Runs the brains' DrawFunctions on a copy of the state, and draws the scene around them.
#pragma once

#include "sim/brain/draw/props.h"
#include "sim/brain/run/stepper.h"
#include "sim/crowd/crowd.h"

namespace throng::brain {

class Drawer {
public:
    explicit Drawer(const Flock& flock);

    const Flock& flock() const { return flock_; }
    Result<Drawing> draw(Crowd& crowd, const Extras& extras);

private:
    void obey(const Code& code, const Show& shown, std::span<const int32_t> registers);
    void end_shape();
    void draw_figure(std::span<const int32_t> registers);
    void draw_those_without_a_shape();

    Flock flock_;
    const BrainModel& model_;
    Stepper stepper_;
    Canvas canvas_;
    Props props_;
    std::vector<int> first_shapes_;  ///< By program: the mesh of its first.
    int first_cycle_ = 0;
    int dart_ = 0;

    // MiniGL's state, for the agent that is being drawn.
    int agent_ = -1;
    std::vector<glm::mat4> matrices_;
    Primitive primitive_{};
    std::vector<std::pair<glm::vec3, Pen>> vertices_;
};

}  // namespace throng::brain
