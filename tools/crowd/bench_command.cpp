// throng-sim bench flock: the SIMD back end beside its rivals, in one run. Every round starts all
// from the same state, and they take turns, so that all meet the same noise from the rest of the
// machine.

#include "shared/json.h"
#include "shared/text.h"
#include "sim/crowd/cpu/simd_crowd.h"
#include "sim/crowd/flock_statistics.h"
#include "tools/commands.h"
#include "tools/crowd/kd_tree_search.h"
#include "tools/heap.h"
#include "tools/progress.h"

namespace throng {
namespace {

/// The first steps sort an unordered crowd and fill the caches.
constexpr int kWarmUpSteps = 2;
constexpr int kRounds = 9;

struct BenchOptions {
    int agents = 131072;
    int threads = 1;
    std::string target;
    bool json = false;
};

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

/// Agent-steps a second, one for each round.
struct Rates {
    std::vector<double> rounds;

    template <typename Step>
    void time(size_t agents, Step step) {
        const int steps = static_cast<int>(std::clamp<size_t>((1 << 20) / agents, 2, 8));
        for (int i = 0; i < kWarmUpSteps; ++i) {
            step();
        }
        const Progress stopwatch;
        for (int i = 0; i < steps; ++i) {
            step();
        }
        rounds.push_back(static_cast<double>(agents) * steps / stopwatch.seconds());
    }

    double over(const Rates& other) const {
        std::vector<double> ratios(rounds.size());
        std::transform(rounds.begin(), rounds.end(), other.rounds.begin(), ratios.begin(),
                       std::divides());
        return median(ratios);
    }
};

/// The SIMD back end on flock3d, timed before the flocks have formed and thickened.
struct SimdRun {
    SimdRun(int agents, int threads)
        : flock(*Flock::compile(open_flock(3, agents, 1))), start(flock.initial_agents()) {
        const size_t before = heap_in_use();
        crowd = make_simd_crowd(flock, threads);
        bytes_per_agent = static_cast<double>(heap_in_use() - before) / agents;
    }

    void time_round() {
        THRONG_ASSERT(crowd->restore(0, start));
        rates.time(start.size(), [this] { THRONG_ASSERT(crowd->step()); });
    }

    Flock flock;
    std::vector<Agent> start;
    std::unique_ptr<Crowd> crowd;
    double bytes_per_agent = 0;
    Rates rates;
};

Result<std::string> use_target(const std::string& wanted) {
    std::vector<std::string> names;
    for (const SimdTarget& target : simd_targets()) {
        names.push_back(lower_case(target.name));
        if (wanted.empty() || names.back() == lower_case(wanted)) {
            force_simd_target(target.id);
            return target.name;
        }
    }
    return bad_input("--target: this machine cannot run '{}'; {}", wanted, suggest(wanted, names));
}

void print_flock_table(const Json& json) {
    const auto number = [&](const char* key) { return json.at(key).get<double>(); };
    fmt::print(
        "flock3d, {} agents, {:.1f} neighbours each, in million agent-steps a second:\n"
        "  scalar float baseline, 1 thread: {:.2f}\n"
        "  nanoflann's k-d tree, search alone, 1 thread: {:.2f}\n"
        "  SIMD ({}), threads: {}: {:.2f}, or {:.2f} times the baseline and {:.2f} times one "
        "thread\n"
        "An agent takes {:.0f} bytes, and {:.2f} times as long as in a flock of a tenth the "
        "size.\n",
        number("agents"), number("mean_neighbours"),
        number("baseline_agent_steps_per_second") / 1e6,
        number("kd_tree_agent_steps_per_second") / 1e6, json.at("target").get<std::string>(),
        number("threads"), number("simd_agent_steps_per_second") / 1e6,
        number("simd_over_baseline"), number("over_one_thread"), number("bytes_per_agent"),
        number("cost_over_a_tenth"));
}

Result<void> bench_flock(const BenchOptions& options) {
    const auto target = use_target(options.target);
    THRONG_TRY(target);
    SimdRun tuned(options.agents, options.threads);
    SimdRun tenth((options.agents + 9) / 10, options.threads);
    std::optional<SimdRun> single;
    if (options.threads > 1) {
        single.emplace(options.agents, 1);
    }
    Rates baseline;
    Rates kd_tree;
    Progress progress;
    for (int round = 0; round < kRounds; ++round) {
        FloatFlock floats(tuned.flock, tuned.start);
        baseline.time(options.agents, [&] { floats.step(); });
        tuned.time_round();
        if (single) {
            single->time_round();
        }
        tenth.time_round();
        // On the baseline's boids, which are in cell order and so kind to the tree's caches.
        const Progress stopwatch;
        THRONG_ASSERT(search_with_kd_tree(floats.boids()) >= floats.boids().size());
        kd_tree.rounds.push_back(options.agents / stopwatch.seconds());
        progress.show([&] { return fmt::format("round {} of {}", round + 1, kRounds); });
    }
    std::vector<Agent> end;
    THRONG_TRY(tuned.crowd->read(end));
    const Json json{{"simd_over_baseline", tuned.rates.over(baseline)},
                    {"mean_neighbours", measure_flock(tuned.flock, end).mean_neighbours},
                    {"agents", options.agents},
                    {"threads", options.threads},
                    {"target", *target},
                    {"baseline_agent_steps_per_second", median(baseline.rounds)},
                    {"simd_agent_steps_per_second", median(tuned.rates.rounds)},
                    {"kd_tree_agent_steps_per_second", median(kd_tree.rounds)},
                    {"simd_over_kd_tree", tuned.rates.over(kd_tree)},
                    {"over_one_thread", tuned.rates.over(single ? single->rates : tuned.rates)},
                    {"cost_over_a_tenth", tenth.rates.over(tuned.rates)},
                    {"bytes_per_agent", tuned.bytes_per_agent}};
    if (options.json) {
        print_json(json);
    } else {
        print_flock_table(json);
    }
    return {};
}

}  // namespace

void add_bench_command(Command& program) {
    const auto options = std::make_shared<BenchOptions>();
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
    command.on_run([options] { return bench_flock(*options); });
    add_race_commands(bench);
}

}  // namespace throng
