// The code by which a brain meets its scene: the ground, obstacles, planes and winds.
#pragma once

#include "sim/brain/code/builder.h"
#include "sim/brain/world/setting.h"

namespace throng::brain {

Triple constant(Builder& builder, const Tuple& values);

Num ground_under(const Triple& point, const Setting& setting);

/// With whatever a ball is deepest in. Without a hit, the normal is zero.
struct Contact {
    Num hit;
    Triple normal;
};

Contact obstacle_contact(const Triple& centre, Num radius, const Setting& setting);
/// The walls of the world count as planes, and face inwards.
Contact plane_contact(const Triple& centre, Num radius, const Setting& setting);

/// Moves the agent's global position with every wind that it touches.
void blow(Builder& builder, const Setting& setting);

}  // namespace throng::brain
