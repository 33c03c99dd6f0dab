// The machine that servers, clients and team members run on: its clock, timers and sockets. It is
// the real one, or one of a net::Simulation, and a game need not know which.
//
// A machine and all that runs on it belong to one thread. Callbacks come only from within poll()
// and run_for(), and must call neither. A machine must outlive what runs on it.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace throng {

using Duration = std::chrono::microseconds;

class Machine {
public:
    /// The real one.
    Machine();
    Machine(const Machine&) = delete;
    Machine& operator=(const Machine&) = delete;
    ~Machine();

    /// Does what is due and returns. Call it every frame: peers give up on a machine that is silent
    /// for a quarter of a second. A simulated machine has nothing to do here.
    void poll();
    /// On a simulated machine, this runs the whole simulation.
    void run_for(Duration duration);

    /// Since the machine was made.
    Duration now() const;
    /// Runs `task` at that interval, of at least 1 ms, for as long as the result lives. The task
    /// must not destroy it.
    [[nodiscard]] std::shared_ptr<void> every(Duration interval, std::function<void()> task);

    // Internal.
    struct Inner;
    explicit Machine(std::unique_ptr<Inner> inner);
    Inner& inner() const { return *inner_; }

private:
    std::unique_ptr<Inner> inner_;
};

}  // namespace throng
