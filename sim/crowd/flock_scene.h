// A flock as a designer describes it, in metres and seconds, and its translation into the units
// of the rules.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "shared/fixed.h"
#include "shared/result.h"
#include "sim/crowd/rules/layout.h"

namespace throng {

constexpr int kMaxAgents = 1 << 22;

struct FlockScene {
    int agents = 0;
    uint64_t seed = 1;
    int steps_per_second = 20;
    /// The world is the box from the origin to here, with z up. A z of zero makes it flat.
    FixedVec3 size;

    Fixed sight = 2;
    Fixed personal_space = 1;
    Fixed contact_range = Fixed::ratio(2, 5);
    /// The cosine of half the field of view. The default is 270 degrees.
    Fixed view_cosine = Fixed::ratio(-707, 1000);

    // Metres a second. An agent may cover at most 0.195 of its sight in a step.
    Fixed min_speed = 2;
    Fixed cruise_speed = 4;
    Fixed max_speed = 7;

    // Metres a second squared, each where its rule is at full strength.
    Fixed separation = 8;
    Fixed alignment = 12;
    Fixed cohesion = 5;
    Fixed wall_avoidance = 24;
    Fixed wander = 3;
    Fixed max_acceleration = 24;
};

/// Something outside the crowd that it reacts to, for one step. Lengths are in metres.
struct Stimulus {
    FixedVec3 position;
    Fixed radius;
    /// Metres a second squared at the centre, falling to nothing at `radius`. Negative repels.
    Fixed pull;
    /// There is no force inside this.
    Fixed core;
    /// Agents inside this are counted; see Crowd::contacts().
    Fixed contact;
};

/// A scene that has been checked against the limits of the rules.
class Flock {
public:
    static Result<Flock> compile(const FlockScene& scene);

    const FlockScene& scene() const { return scene_; }
    const FlockParams& params() const { return params_; }
    bool flat() const { return params_.size_z == 1; }
    double metres_per_unit() const { return scene_.sight.to_double() / (1 << kSightShift); }

    /// The agents before the first step, spread evenly.
    std::vector<Agent> initial_agents() const;

    /// Whether `agents` could be a state of this flock: every id once, and all values in range.
    bool is_state(std::span<const Agent> agents) const;

    /// Brings any values into range, and takes the first kMaxStimuli.
    void pack(uint32_t step, std::span<const Stimulus> stimuli, StepInput& input) const;

private:
    explicit Flock(const FlockScene& scene) : scene_(scene) {}

    int64_t length(Fixed metres) const;
    int64_t speed(Fixed metres_per_second) const;
    int64_t force(Fixed acceleration) const;
    Result<void> lay_out_world();
    Result<void> set_behaviour();

    FlockScene scene_;
    FlockParams params_{};
};

/// A flock in a square or a cube whose size gives each agent about 20 neighbours at the start.
FlockScene open_flock(int dimensions, int agents, uint64_t seed);

}  // namespace throng
