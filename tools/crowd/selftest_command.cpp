// throng-sim selftest: confirms that this machine's GPU and processor compute every crowd model as
// all other machines do, and times them.

#include <thread>

#include "shared/json.h"
#include "sim/crowd/backend_choice.h"
#include "sim/gpu/gpu.h"
#include "tools/commands.h"
#include "tools/crowd/reference_runs.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct SelftestOptions {
    int agents = 100000;
    bool json = false;
};

constexpr int kTimedSteps = 10;

/// Runs the scene small, to compare with the known hash, and then large, for the time.
Result<Json> try_scene(const ReferenceRun& reference, const CrowdOptions& backend, int agents) {
    const auto small = run_scene(reference, backend, ReferenceRun::kAgents, ReferenceRun::kSteps);
    THRONG_TRY(small);
    const auto large = run_scene(reference, backend, agents, kTimedSteps);
    THRONG_TRY(large);
    return Json{{"scene", reference.scene},
                {"neighbours", neighbour_search_names()[raw(reference.neighbours)]},
                {"backend", name_of(backend.backend)},
                {"hash", to_hex(large->hash)},
                {"correct", to_hex(small->hash) == reference.hash},
                {"step_ms", 1000 * large->seconds_per_step}};
}

Result<void> run(const SelftestOptions& options) {
    const auto threads =
        static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 256U));
    const auto vulkan = choose_backend({"vulkan"});
    THRONG_TRY(vulkan);
    FILE* table = options.json ? stderr : stdout;
    fmt::print(table,
               "Milliseconds a step for {} agents. SIMD has {} threads, and Vulkan runs on {}.\n",
               options.agents, threads, vulkan->gpu->name());
    Json runs = Json::array();
    bool identical = true;
    for (const ReferenceRun& reference : reference_runs()) {
        const auto cpu = try_scene(reference, {Backend::Simd, threads}, options.agents);
        THRONG_TRY(cpu);
        const auto gpu = try_scene(reference, *vulkan, options.agents);
        THRONG_TRY(gpu);
        const bool right =
            cpu->at("correct") && gpu->at("correct") && cpu->at("hash") == gpu->at("hash");
        identical = identical && right;
        runs.insert(runs.end(), {*cpu, *gpu});
        fmt::print(table, "{:14} {:10} simd {:8.2f}   vulkan {:8.2f}   {}\n", reference.scene,
                   cpu->at("neighbours").get<std::string>(), cpu->at("step_ms").get<double>(),
                   gpu->at("step_ms").get<double>(), right ? "identical" : "DIFFERENT");
    }
    if (options.json) {
        print_json({{"device", vulkan->gpu->name()}, {"identical", identical}, {"runs", runs}});
    }
    return identical ? Result<void>()
                     : failure("this machine computes a crowd differently from others");
}

}  // namespace

void add_selftest_command(Command& program) {
    const auto options = std::make_shared<SelftestOptions>();
    Command command =
        program.subcommand("selftest", "Checks and times every crowd model on this machine's GPU");
    command.number("--agents", options->agents, 1, kMaxAgents, "For the timings");
    command.flag("--json", options->json, "Print the results as JSON");
    command.examples({"throng-sim selftest", "throng-sim selftest --agents 1048576 --json"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
