// Ants, their terrain and what steers them, as a designer describes them: in metres and seconds.
// docs/ants.md has the meaning of each value.
#pragma once

#include <memory>

#include "sim/files/image.h"
#include "sim/fsm/machine.h"
#include "sim/terrain/terrain.h"

namespace throng {

constexpr size_t kMaxGuidePieces = 2048;  ///< Of all guides together.

/// A place that is moved to the nearest ground, or without a height to the highest ground there.
struct Landmark {
    FixedVec3 place;
    bool has_height = false;
};

struct NestScene {
    Landmark at;
    int share = 1;
    Fixed radius = 2;
    Fixed spread = 4;  ///< How far from it its ants start.
};

struct FoodScene {
    Landmark at;
    int amount = 1000;
    Fixed radius = 2;
};

struct GuideScene {
    enum class Kind { Points, Curve, Image };

    std::string name;
    Kind kind = Kind::Points;
    std::vector<Landmark> points;
    bool closed = false;
    bool smooth = true;
    Fixed speed;  ///< Above zero, a quarry runs along the curve.
    std::shared_ptr<const Image> image;
};

struct SteeringScene {
    std::string name;
    int kind = kWander;
    uint32_t states = UINT32_MAX;  ///< A bit for each.
    Fixed weight = 1;
    int priority = 0;
    int target = kTargetNest;
    Fixed range;  ///< Zero is endless.
    /// The wander circle's radius over its distance, the distance for slowing, half a path's width,
    /// the length of the middle feeler, or the offset ahead of a quarry.
    Fixed extent;
    Fixed aside;  ///< To the left of a quarry.
    int flow = kFlowTangent;
};

/// Its indices are in range, and it has a nest.
struct ColonyScene {
    /// The words of the ants' state machines.
    static const MachineVocabulary& vocabulary();

    Fixed speed;
    Fixed max_acceleration;
    Fixed length;
    Fixed personal_space;
    Fixed view_cosine = -1;
    Fixed smell;
    Fixed turn_seconds = Fixed::ratio(1, 5);
    Fixed wander_jitter = 600;  ///< Degrees a second.
    // As shares of the usual value, either way.
    Fixed vary_size = Fixed::ratio(1, 5);
    Fixed vary_mass = Fixed::ratio(1, 5);
    Fixed vary_speed = Fixed::ratio(1, 5);

    Fixed base_deposit = 2;
    Fixed reward = 20;
    Fixed falloff;                            ///< The way after which an ant lays half as much.
    Fixed trail_length;                       ///< The way after which it lays nothing.
    Fixed persistence = Fixed::ratio(9, 10);  ///< The share of a trail that outlasts a second.
    Fixed faintest = 10;

    Fixed dig_radius;
    Fixed dig_pace = Fixed::ratio(1, 4);

    TerrainShapes terrain;
    std::vector<NestScene> nests;
    std::vector<FoodScene> foods;
    std::vector<GuideScene> guides;
    std::vector<SteeringScene> steering;
    StateMachine machine;
};

}  // namespace throng
