// A crowd's state as compact bytes, for peers that join late or have gone wrong.
#pragma once

#include "shared/bytes.h"
#include "sim/crowd/crowd.h"

namespace throng {

struct CrowdSnapshot {
    uint32_t steps = 0;
    std::vector<Agent> agents;
    std::vector<int32_t> memory;
};

/// With the agents in order of id.
Result<CrowdSnapshot> state_of(Crowd& crowd);

Bytes compress_snapshot(CrowdSnapshot snapshot);

/// Accepts only a state of `flock`, and never allocates more than one would take.
Result<CrowdSnapshot> decompress_snapshot(const Flock& flock, ByteView bytes);

/// No snapshot of `flock` is larger.
size_t max_snapshot_size(const Flock& flock);

}  // namespace throng
