#include "sim/crowd/backend_scheduler.h"

#include <algorithm>
#include <utility>

namespace throng {
namespace {

/// A challenger whose best step is this many times the holder's mean has no more trial steps.
constexpr double kHopeless = 2;

void add(TrialTimes& times, double seconds) {
    times = {times.steps + 1, times.total + seconds, std::min(times.best, seconds)};
}

}  // namespace

Processor lower_mean(const TrialTimes& cpu, const TrialTimes& gpu) {
    return gpu.mean() < cpu.mean() ? Processor::Gpu : Processor::Cpu;
}

Processor lower_best(const TrialTimes& cpu, const TrialTimes& gpu) {
    return gpu.best < cpu.best ? Processor::Gpu : Processor::Cpu;
}

BackendScheduler::BackendScheduler(AdaptivePolicy policy)
    : policy_(std::move(policy)),
      phase_(policy_.discard_steps > 0 ? Phase::Steady : Phase::Holder),
      steps_left_(policy_.discard_steps),
      trial_length_(policy_.initial_steps) {}

void BackendScheduler::record(double step_seconds, double move_seconds) {
    wasted_ += move_seconds;
    if (phase_ == Phase::Challenger) {
        record_challenger(step_seconds);
    } else if (phase_ == Phase::Holder) {
        add(holder_, step_seconds);
        phase_ = holder_.steps < trial_length_ ? Phase::Holder : Phase::Challenger;
    } else if (steps_left_) {
        steps_left_ = std::max(*steps_left_ - 1, 0);
        wasted_ = std::max(wasted_ - kTrialBudget * step_seconds, 0.0);
        phase_ = steps_left_ > 0 || wasted_ > 0 ? Phase::Steady : Phase::Holder;
    }
}

void BackendScheduler::record_challenger(double step_seconds) {
    wasted_ += std::max(step_seconds - holder_.mean(), 0.0);
    if (!std::exchange(warm_, true)) {
        return;
    }
    add(challenger_, step_seconds);
    if (challenger_.steps >= trial_length_ || challenger_.best > kHopeless * holder_.mean()) {
        decide();
    }
}

void BackendScheduler::decide() {
    chosen_ = chosen_ == Processor::Cpu ? policy_.heuristic(holder_, challenger_)
                                        : policy_.heuristic(challenger_, holder_);
    phase_ = Phase::Steady;
    steps_left_ = policy_.loop_steps;
    trial_length_ = policy_.trial_steps;
    holder_ = challenger_ = {};
    warm_ = false;
}

}  // namespace throng
