// A crowd's state as compact bytes, for peers that join late or have gone wrong.
#pragma once

#include "shared/bytes.h"
#include "sim/crowd/flock_scene.h"

namespace throng {

struct CrowdSnapshot {
    uint32_t steps = 0;
    std::vector<Agent> agents;
};

Bytes compress_snapshot(CrowdSnapshot snapshot);

/// Accepts only a state of `flock`, and never allocates more than one would take.
Result<CrowdSnapshot> decompress_snapshot(const Flock& flock, ByteView bytes);

/// No snapshot of `flock` is larger.
size_t max_snapshot_size(const Flock& flock);

}  // namespace throng
