// How the game reaches the crowd: birds flee from tanks and shots, keep off the pillars, and gather
// at lures. It reads only the referee, so it is the same on every peer.
#pragma once

#include "sim/arena/referee.h"

namespace throng {

/// Birds within this distance of a tank count as the swarm around it.
constexpr int kSwarmContactMetres = 5;

struct ArenaStimuli {
    std::vector<Stimulus> stimuli;
    /// The first stimuli are the tanks of these seats.
    std::vector<Seat> seats;
};

ArenaStimuli stimuli_of(const Referee& referee);

/// How many steps the crowd has made once it has caught up with `time`.
constexpr uint32_t crowd_steps_at(Duration time) {
    return static_cast<uint32_t>(time * arena::kCrowdStepsPerSecond / 1s);
}

Stimulus lure_at(Spot spot);

}  // namespace throng
