// The crowd of a match: each of the crowd models, fitted to the arena.
#pragma once

#include "sim/crowd/flock_scene.h"

namespace throng {

/// `model` is one of those that a server offers.
FlockScene arena_wildlife(const std::string& model, int agents, uint64_t seed);

}  // namespace throng
