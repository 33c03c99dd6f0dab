// The scene of `throng-sim bench ants`.
#pragma once

#include "sim/scene/scene.h"

namespace throng {

/// Hills with four nests, food, stones and soft mounds, at a square metre for each of `room_for`.
Result<Scene> ant_bench_scene(int ants, int room_for);

}  // namespace throng
