// The hills and woods around a level field. Nobody can go there, so they are no part of the rules.
#pragma once

#include <memory>

#include "sim/arena/arena.h"
#include "sim/terrain/scenery.h"

namespace throng {

/// How far one sees, in metres. The land reaches farther.
constexpr float kSight = 520;

/// Around the rectangle from the origin to `field`.
std::shared_ptr<const Scenery> make_landscape(Vec2 field, int trees);

}  // namespace throng
