// A flock as a designer describes it, in metres and seconds, and its translation into the units
// of the rules.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shared/fixed.h"
#include "shared/result.h"
#include "sim/crowd/rules/layout.h"

namespace throng {

constexpr int kMaxAgents = 1 << 22;
constexpr int kMaxMatrixRadius = 4;
constexpr int kMaxFieldReach = 16;
constexpr int kMaxFieldGain = 4;
/// These keep every product of a weight inside 31 bits.
constexpr int64_t kMaxWeight = 8191;
constexpr int64_t kMaxSeparation = 65000;

namespace brain {
struct World;
}

class CrowdModel;
struct ColonyScene;
struct MachineWorld;

enum class NeighbourSearch { Grid, Matrix, Occlusion };
const std::vector<std::string>& neighbour_search_names();

/// Agents flock only with their own species.
struct Species {
    std::string name;
    int share = 1;
    // Factors on the flock's.
    Fixed separation = 1;
    Fixed alignment = 1;
    Fixed cohesion = 1;
    // Metres a second squared.
    Fixed fear;           ///< Of the other species.
    Fixed follow_leader;  ///< Above zero, its first agent leads.
    Fixed repulsion;      ///< Above zero, its agents are obstacles, and stand still.
    std::optional<Fixed> view_cosine;
};

/// The swarm as a mass in each cell of one sight radius, in place of agents.
struct DensityField {
    Fixed cohesion = Fixed::ratio(1, 4);
    Fixed separation = Fixed::ratio(1, 8);
    Fixed alignment = Fixed::ratio(1, 2);
    Fixed flow = Fixed::ratio(2, 5);  ///< The share of a cell that likes to move on in a step.
    int reach = 4;                    ///< How many cells far a cell perceives.
};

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

    NeighbourSearch neighbours = NeighbourSearch::Grid;
    int matrix_radius = 2;
    int occlusion_density = 8;  ///< The neighbours that fill an agent's view.
    std::vector<Species> species;

    // Either of these replaces the flocking, and needs a flat world.
    std::optional<DensityField> field;
    std::shared_ptr<const MachineWorld> machines;
    // So do these, in any world.
    std::shared_ptr<const ColonyScene> colony;
    std::shared_ptr<const brain::World> brains;

    /// A second crowd in the same world, such as ants under birds. It has none of its own.
    std::shared_ptr<const FlockScene> companion;

    /// Fits the default lengths, speeds and accelerations to this sight and rate of steps.
    void scale_to_sight();
    // What the rules' integers can hold at this sight and rate of steps.
    double speed_limit() const;
    double acceleration_limit() const;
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

struct MemoryParts {
    std::span<const int32_t> own;
    std::vector<Agent> companion_agents;
    std::span<const int32_t> companion_memory;
};

/// Turns a crowd's own `memory` into that of a pair.
void append_companion(std::span<const Agent> agents, std::span<const int32_t> companion_memory,
                      std::vector<int32_t>& memory);

/// A scene that has been checked against the limits of the rules.
class Flock {
public:
    static Result<Flock> compile(const FlockScene& scene);

    const FlockScene& scene() const { return scene_; }
    const FlockParams& params() const { return params_; }
    /// Null for the plain flock, which has back ends of its own.
    const CrowdModel* model() const { return model_.get(); }
    const Flock* companion() const { return companion_.get(); }
    Flock without_companion() const;
    bool flat() const { return params_.size_z == 1; }
    double metres_per_unit() const { return scene_.sight.to_double() / (1 << kSightShift); }

    /// The agents before the first step, spread evenly.
    std::vector<Agent> initial_agents() const;

    /// Whether `agents` could be a state of this flock: every id once, and all values in range.
    bool is_state(std::span<const Agent> agents) const;

    /// A state is the agents and a memory: numbers that only the model understands, such as trails.
    size_t memory_size() const;
    std::vector<int32_t> initial_memory() const;
    bool is_memory(std::span<const int32_t> memory) const;
    /// For a memory of the right size.
    MemoryParts split(std::span<const int32_t> memory) const;

    /// Brings any values into range, and takes the first kMaxStimuli.
    void pack(uint32_t step, std::span<const Stimulus> stimuli, StepInput& input) const;

    // To the units of the rules.
    int64_t length(Fixed metres) const;
    int64_t speed(Fixed metres_per_second) const;
    int64_t force(Fixed acceleration) const;

    /// About the most that a back end allocates.
    size_t bytes_needed() const;

private:
    explicit Flock(const FlockScene& scene) : scene_(scene) {}

    Result<void> lay_out_world();
    Result<void> set_behaviour();
    Result<void> choose_model();

    FlockScene scene_;
    FlockParams params_{};
    std::shared_ptr<const CrowdModel> model_;
    std::shared_ptr<const Flock> companion_;
};

/// See FlockParams::view_threshold.
int view_threshold_of(Fixed view_cosine);

/// A flock in a square or a cube whose size gives each agent about 20 neighbours at the start.
FlockScene open_flock(int dimensions, int agents, uint64_t seed);

}  // namespace throng
