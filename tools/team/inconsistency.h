// The time of teamwork inconsistency: from an agent learning of a change until the last member of
// its team has its role in the new plan.
#pragma once

#include <vector>

#include "shared/result.h"
#include "tools/harness/network/conditions.h"

namespace throng {

/// Times are in microseconds.
struct LoopbackTimes {
    std::vector<double> inconsistency;
    /// Of 64 bytes between two threads with blocking sockets. One follows each update, after the
    /// same pause.
    std::vector<double> round_trip;
    /// The same, straight after another, so that neither thread has gone idle.
    std::vector<double> hot_round_trip;
    /// The most that the process had allocated after any update, over the number of proxies.
    size_t heap_per_proxy = 0;
};

/// Each proxy has its own thread and UDP socket.
Result<LoopbackTimes> measure_on_loopback(int agents, int matches);

/// Every host has those conditions.
Result<std::vector<double>> measure_in_simulator(int agents, int matches, uint64_t seed,
                                                 const Conditions& conditions);

}  // namespace throng
