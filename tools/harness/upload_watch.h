// Counts what each player sends while it is in a match that has started, and compares the
// super-peer with the others.
#pragma once

#include "tools/harness/recording.h"
#include "tools/harness/world.h"

namespace throng {

class UploadWatch {
public:
    explicit UploadWatch(Recording& recording) : recording_(recording) {}

    /// Call this after each `interval`. `super_peer` may be null.
    void sample(const std::deque<SimulatedPlayer>& players, const SimulatedPlayer* super_peer,
                Duration interval);

private:
    Recording& recording_;
    std::vector<uint64_t> sent_before_;  ///< By host.
};

}  // namespace throng
