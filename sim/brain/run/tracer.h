// What the debugging opcodes print. The back ends skip those, so a tracer runs each step once more
// on a copy of the state, and the output is the same wherever the crowd runs.
#pragma once

#include "sim/brain/run/stepper.h"
#include "sim/crowd/snapshot.h"

namespace throng::brain {

class Tracer {
public:
    static constexpr int kMaxLinesInStep = 40;
    /// After so many it falls silent, and costs nothing more.
    static constexpr int kMaxLines = 10000;

    using Printer = std::function<void(const std::string&)>;

    /// Null unless the flock has a brain that prints. It prints what Init does at once.
    static std::unique_ptr<Tracer> of(const Flock& flock, Printer print);

    /// To be called before the crowd makes that step. It traces Draw too.
    Result<void> trace(Crowd& crowd, std::span<const Stimulus> stimuli);

private:
    Tracer(const Flock& flock, Printer print);

    void hear(const Show& shown, std::span<const int32_t> registers);
    void end_step();

    Flock flock_;
    Printer print_;
    Stepper stepper_;
    std::vector<bool> tracing_;  ///< By agent: between DebugOpOn and DebugOpOff.
    int64_t lines_in_step_ = 0;
    int lines_ = 0;
};

/// A line for each of the first agents, with all its variables.
std::vector<std::string> dump_agents(const Flock& flock, const CrowdSnapshot& state, int most);

}  // namespace throng::brain
