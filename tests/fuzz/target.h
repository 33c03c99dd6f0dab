// What is fuzzed. A target takes any bytes, and fails only by crashing, leaking or hanging.
#pragma once

#include <functional>

#include "shared/bytes.h"
#include "sim/crowd/crowd.h"

namespace throng::fuzz {

struct Target {
    std::string name;
    /// Whether the input was good enough to be acted on.
    std::function<bool(ByteView)> run;
    /// Good inputs to start from.
    std::function<std::vector<Bytes>()> seeds;
};

Target handshake();
Target datagrams();
Target messages();
Target snapshots();
Target replays();
Target team_programs();
Target brains();
Target scenes();

std::vector<Target> all_targets();

/// The files in that folder of assets/ whose names end so, in order of name.
std::vector<Bytes> assets(const std::string& folder, const std::string& extension);

/// Makes a few steps on the scalar and the SIMD back end, which must agree.
void step_both_ways(const Flock& flock);

}  // namespace throng::fuzz
