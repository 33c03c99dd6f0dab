#include "sim/crowd/backend_scheduler.h"

#include <gtest/gtest.h>

namespace throng {
namespace {

/// Gives the seconds that `steps` take where a move costs five.
double play(BackendScheduler& scheduler, int steps, double cpu, double gpu) {
    double total = 0;
    Processor last = scheduler.next();
    for (int step = 0; step < steps; ++step) {
        const Processor now = scheduler.next();
        const double move = now != last ? 5 : 0;
        const double seconds = now == Processor::Cpu ? cpu : gpu;
        scheduler.record(seconds, move);
        total += seconds + move;
        last = now;
    }
    return total;
}

TEST(Scheduler, StaysWithinATenthOfTheBetterProcessor) {
    for (const double gpu : {0.3, 0.9, 1.1, 1.9, 3.0, 50.0}) {
        BackendScheduler scheduler({});
        EXPECT_LT(play(scheduler, 6000, 1, gpu), 1.1 * 6000 * std::min(1.0, gpu)) << gpu;
    }
}

TEST(Scheduler, OnlyTheLoopedPolicyNoticesALaterChange) {
    BackendScheduler looped({});
    BackendScheduler initial({.loop_steps = std::nullopt});
    for (BackendScheduler* scheduler : {&looped, &initial}) {
        play(*scheduler, 100, 2, 1);
        EXPECT_EQ(scheduler->next(), Processor::Gpu);
    }
    EXPECT_LT(play(looped, 3000, 1, 4), 3000 * 1.5);
    EXPECT_EQ(play(initial, 3000, 1, 4), 3000 * 4);
}

TEST(Scheduler, TheHeuristicSeesTheTrialWithoutTheDiscardedStepsAndDecides) {
    const auto prefer_gpu = [](const TrialTimes& cpu, const TrialTimes& gpu) {
        EXPECT_EQ(std::pair(cpu.steps, cpu.mean()), std::pair(7, 1.0));
        EXPECT_EQ(std::pair(gpu.steps, gpu.mean()), std::pair(7, 1.5));
        return Processor::Gpu;
    };
    BackendScheduler scheduler({.discard_steps = 3, .initial_steps = 7, .heuristic = prefer_gpu});
    play(scheduler, 3, 1000, 1000);
    play(scheduler, 50, 1, 1.5);
    EXPECT_EQ(scheduler.next(), Processor::Gpu);
}

}  // namespace
}  // namespace throng
