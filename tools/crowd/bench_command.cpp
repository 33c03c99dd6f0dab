// throng-sim bench flock: the SIMD back end beside the scalar float baseline, in one run.

#include "shared/json.h"
#include "shared/text.h"
#include "sim/crowd/cpu/neighbours.h"
#include "sim/crowd/cpu/simd_crowd.h"
#include "tools/commands.h"
#include "tools/crowd/float_flock.h"
#include "tools/progress.h"

namespace throng {
namespace {

/// The first steps sort an unordered crowd and fill the caches.
constexpr int kWarmUpSteps = 2;
constexpr int kRounds = 9;

struct Options {
    int agents = 131072;
    int threads = 1;
    std::string target;
    bool json = false;
};

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

template <typename Step>
double seconds_per_step(int steps, Step step) {
    for (int i = 0; i < kWarmUpSteps; ++i) {
        step();
    }
    const Progress stopwatch;
    for (int i = 0; i < steps; ++i) {
        step();
    }
    return stopwatch.seconds() / steps;
}

Result<std::string> use_target(const std::string& wanted) {
    for (const SimdTarget& target : simd_targets()) {
        if (wanted.empty() || lower_case(target.name) == lower_case(wanted)) {
            force_simd_target(target.id);
            return target.name;
        }
    }
    std::vector<std::string> names;
    for (const SimdTarget& target : simd_targets()) {
        names.push_back(lower_case(target.name));
    }
    return bad_input("--target: this machine cannot run '{}'; {}", wanted, suggest(wanted, names));
}

// Every round starts both from the same state, before the flocks have formed and thickened, and
// they take turns so that both meet the same noise from the rest of the machine.
Result<void> run(const Options& options) {
    const auto target = use_target(options.target);
    THRONG_TRY(target);
    const auto flock = Flock::compile(open_flock(3, options.agents, 1));
    THRONG_TRY(flock);
    const std::vector<Agent> start = flock->initial_agents();
    const auto crowd = make_simd_crowd(*flock, options.threads);
    const int steps = std::clamp((1 << 20) / options.agents, 2, 8);

    Progress progress;
    std::vector<double> baseline_times;
    std::vector<double> simd_times;
    std::vector<double> ratios;
    for (int round = 0; round < kRounds; ++round) {
        FloatFlock baseline(*flock, start);
        baseline_times.push_back(seconds_per_step(steps, [&] { baseline.step(); }));
        THRONG_TRY(crowd->restore(0, start));
        simd_times.push_back(seconds_per_step(steps, [&] { THRONG_ASSERT(crowd->step()); }));
        ratios.push_back(baseline_times.back() / simd_times.back());
        progress.show([&] { return fmt::format("round {} of {}", round + 1, kRounds); });
    }
    std::vector<Agent> end;
    THRONG_TRY(crowd->read(end));
    const double neighbours = mean_neighbours(*flock, end);
    const double baseline_rate = options.agents / median(baseline_times);
    const double simd_rate = options.agents / median(simd_times);
    if (options.json) {
        const Json json{{"simd_over_baseline", median(ratios)},
                        {"mean_neighbours", neighbours},
                        {"agents", options.agents},
                        {"threads", options.threads},
                        {"target", *target},
                        {"baseline_agent_steps_per_second", baseline_rate},
                        {"simd_agent_steps_per_second", simd_rate}};
        print_json(json);
        return {};
    }
    fmt::print(
        "flock3d, {} agents, {:.1f} neighbours each, in million agent-steps a second:\n"
        "  scalar float baseline, 1 thread: {:.2f}\n"
        "  SIMD ({}), {} thread{}: {:.2f}, or {:.2f} times the baseline\n",
        options.agents, neighbours, baseline_rate / 1e6, *target, options.threads,
        options.threads == 1 ? "" : "s", simd_rate / 1e6, median(ratios));
    return {};
}

}  // namespace

void add_bench_command(Command& program) {
    const auto options = std::make_shared<Options>();
    const std::vector<std::string> examples{"throng-sim bench flock --agents 131072 --threads 1",
                                            "throng-sim bench flock --target avx2 --json"};
    Command bench = program.subcommand("bench", "Benchmarks");
    bench.examples(examples);
    Command command = bench.subcommand("flock", "The SIMD flock beside a scalar float baseline");
    command.number("--agents", options->agents, 1, kMaxAgents, "The size of the flock");
    command.number("--threads", options->threads, 1, 256,
                   "For the SIMD flock; the baseline has one");
    command.text("--target", options->target, "NAME",
                 "A Highway instruction set, in place of the best");
    command.flag("--json", options->json, "Print the figures as JSON");
    command.examples(examples);
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
