// Decides, step by step, whether a crowd runs on the processor or the GPU, after the automatic
// update task of Joselli et al.'s adaptive game loop. It only sees timings, and so can be tested
// with any.
#pragma once

#include <functional>
#include <limits>
#include <optional>

namespace throng {

enum class Processor { Cpu, Gpu };

/// Of one processor's steps in the latest trial, in seconds.
struct TrialTimes {
    int steps = 0;
    double total = 0;
    double best = std::numeric_limits<double>::infinity();

    double mean() const { return total / steps; }
};

using Heuristic = std::function<Processor(const TrialTimes& cpu, const TrialTimes& gpu)>;

Processor lower_mean(const TrialTimes& cpu, const TrialTimes& gpu);
Processor lower_best(const TrialTimes& cpu, const TrialTimes& gpu);

/// The paper's four settings, with the values of its looped policy. Its initial policy has no loop.
struct AdaptivePolicy {
    int discard_steps = 5;                ///< At the start, when other things are still loading.
    int initial_steps = 20;               ///< On each processor, in the first trial.
    std::optional<int> loop_steps = 200;  ///< From a decision to the next trial, at least.
    int trial_steps = 5;                  ///< On each processor, in later trials.
    Heuristic heuristic = lower_mean;
};

class BackendScheduler {
public:
    /// A trial waits until what the last one wasted is at most this share of the time since.
    static constexpr double kTrialBudget = 0.03;

    explicit BackendScheduler(AdaptivePolicy policy);

    Processor next() const { return phase_ == Phase::Challenger ? other() : chosen_; }
    /// The time of the step that next() was for, and of moving the crowd there beforehand.
    void record(double step_seconds, double move_seconds);

private:
    enum class Phase { Steady, Holder, Challenger };

    Processor other() const { return chosen_ == Processor::Cpu ? Processor::Gpu : Processor::Cpu; }
    void record_challenger(double step_seconds);
    void decide();

    AdaptivePolicy policy_;
    Processor chosen_ = Processor::Cpu;
    Phase phase_ = Phase::Steady;
    std::optional<int> steps_left_;  ///< Of the steady phase. Empty: for ever.
    int trial_length_;
    TrialTimes holder_;
    TrialTimes challenger_;
    bool warm_ = false;  ///< Whether the challenger has had the step that fills its caches.
    double wasted_ = 0;
};

}  // namespace throng
