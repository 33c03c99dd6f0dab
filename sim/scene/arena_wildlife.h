// The crowd of a match: each of the crowd models, fitted to the arena.
#pragma once

#include "shared/bytes.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

/// `model` is one of those that a server offers.
FlockScene arena_wildlife(const std::string& model, int agents, uint64_t seed);

/// The crowd of a ScenePack from a stranger, with the middle of its world over that of the arena,
/// and its ground or else its floor on the arena's. Every peer gets the same, or the same error.
Result<Flock> arena_scene(ByteView pack, uint64_t seed);

}  // namespace throng
