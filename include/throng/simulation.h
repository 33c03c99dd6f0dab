// Throng::net's harness: machines on a simulated internet, in virtual time on one thread. Servers
// and clients run on them unchanged, much faster than in real time, and a seed repeats any run.
#pragma once

#include <cstdint>

#include "throng/machine.h"

namespace throng::net {

enum class Nat { None, FullCone, Restricted, PortRestricted, Symmetric };

/// A machine's link to the internet. A datagram crosses the sender's and then the receiver's.
struct Conditions {
    Duration delay = std::chrono::milliseconds(10);  ///< One way.
    Duration jitter{};
    double loss = 0;  ///< From 0 to 1, as are the next two.
    double duplication = 0;
    double reordering = 0;
    int upload_kbit = 0;  ///< A second. Zero: no limit.
    int download_kbit = 0;
    Nat nat = Nat::None;
};

class Simulation {
public:
    explicit Simulation(uint64_t seed);
    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;
    ~Simulation();

    /// It lives as long as the simulation. A server on it should listen on "[::]:7777".
    Machine& add_machine(const Conditions& conditions = {});

    void run_for(Duration duration);
    /// Checks `done` every 10 virtual milliseconds. False if `limit` passes first.
    bool run_until(const std::function<bool()>& done, Duration limit);

    // Faults, for machines of this simulation.
    /// Nothing runs on it any more, and it says no goodbye.
    void crash(Machine& machine);
    /// It stops for that long, and then finds its datagrams waiting.
    void freeze(Machine& machine, Duration duration);
    /// It runs on, but nothing gets in or out.
    void isolate(Machine& machine, Duration duration);
    /// Nothing passes directly between the two.
    void block(Machine& one, Machine& other, Duration duration);

    /// Covers the time, addresses and bytes of every datagram so far.
    uint64_t trace_hash() const;

private:
    struct Inner;
    std::unique_ptr<Inner> inner_;
};

}  // namespace throng::net
