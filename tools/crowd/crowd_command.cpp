// throng-sim crowd: steps a scene on one back end, and prints its hash and its speed.

#include <thread>

#include "shared/bytes.h"
#include "shared/files.h"
#include "shared/json.h"
#include "shared/text.h"
#include "sim/arena/stimuli.h"
#include "sim/crowd/backend_choice.h"
#include "sim/crowd/cpu/neighbours.h"
#include "sim/gpu/gpu.h"
#include "tools/commands.h"
#include "tools/crowd/crowd_export.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct Options {
    std::string scene;
    int steps = 100;
    int agents = 50000;
    uint64_t seed = 1;
    std::string backend = "auto";
    int threads = static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 256U));
    std::string neighbours = "grid";
    std::string csv;
    std::string png;
    bool json = false;
};

struct Scene {
    FlockScene flock;
    std::vector<Stimulus> stimuli;
};

Result<Scene> find_scene(const Options& options) {
    const std::string name = lower_case(options.scene);
    if (name == "flock2d" || name == "flock3d") {
        return Scene{open_flock(name == "flock2d" ? 2 : 3, options.agents, options.seed)};
    }
    if (name == "arena") {
        return Scene{arena::flock(options.agents, options.seed), stimuli_of(Referee(0s)).stimuli};
    }
    return bad_input("unknown scene '{}'; {}", options.scene,
                     suggest(name, {"flock2d", "flock3d", "arena"}));
}

Result<void> export_state(const Options& options, const Crowd& crowd,
                          const std::vector<Agent>& agents) {
    if (!options.csv.empty()) {
        THRONG_TRY(replace_file(
            options.csv, kCrowdCsvHeader + crowd_as_csv(crowd.flock(), crowd.steps(), agents),
            FileAccess::Everyone));
    }
    if (!options.png.empty()) {
        THRONG_TRY(
            replace_file(options.png, crowd_as_png(crowd.flock(), agents), FileAccess::Everyone));
    }
    return {};
}

Result<void> run(const Options& options) {
    const auto scene = find_scene(options);
    THRONG_TRY(scene);
    const auto flock = Flock::compile(scene->flock);
    THRONG_TRY(flock);
    for (const std::string& output : {options.csv, options.png}) {
        THRONG_TRY(check_output_path(output));
    }
    const auto backend = choose_backend(options.backend, options.threads);
    THRONG_TRY(backend);
    const auto made = make_crowd(*flock, *backend);
    THRONG_TRY(made);
    Crowd& crowd = **made;

    Progress progress;
    for (int step = 0; step < options.steps; ++step) {
        THRONG_TRY(crowd.step(scene->stimuli));
        progress.show([&] { return fmt::format("step {} of {}", step + 1, options.steps); });
    }
    const double rate =
        static_cast<double>(options.agents) * options.steps / std::max(progress.seconds(), 1e-9);
    const auto hash = crowd.hash();
    THRONG_TRY(hash);
    std::vector<Agent> agents;
    THRONG_TRY(crowd.read(agents));
    THRONG_TRY(export_state(options, crowd, agents));

    const double neighbours = mean_neighbours(*flock, agents);
    const std::string device = backend->gpu ? backend->gpu->name() : "CPU";
    if (options.json) {
        const Json json{{"hash", to_hex(*hash)},
                        {"agents", options.agents},
                        {"steps", options.steps},
                        {"backend", name_of(crowd.backend())},
                        {"device", device},
                        {"agent_steps_per_second", rate},
                        {"mean_neighbours", neighbours}};
        print_json(json);
    } else {
        fmt::print(
            "{} agents after {} steps: hash {}, {:.1f} neighbours each\n"
            "{:.2f} million agent-steps a second ({} on {})\n",
            options.agents, options.steps, to_hex(*hash), neighbours, rate / 1e6,
            name_of(crowd.backend()), device);
    }
    return {};
}

}  // namespace

void add_crowd_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command command = program.subcommand("crowd", "Steps a crowd and prints its hash and speed");
    command.text("scene", options->scene, "NAME", "flock2d, flock3d or arena").required();
    command.number("--steps", options->steps, 0, 100000000, "How many steps, at 20 a second");
    command.number("--agents", options->agents, 0, kMaxAgents, "The size of the crowd");
    command.number("--seed", options->seed, "Decides where the agents start and how they wander");
    command.choice("--backend", options->backend, backend_choices(),
                   "auto takes Vulkan on a real GPU, else SIMD");
    command.number("--threads", options->threads, 1, 256, "For the SIMD back end");
    command.choice("--neighbours", options->neighbours, {"grid"}, "The neighbour search");
    command.text("--out", options->csv, "FILE", "Write the last state as CSV");
    command.text("--png", options->png, "FILE", "Draw the last state from above");
    command.flag("--json", options->json, "Print the figures as JSON");
    command.examples(
        {"throng-sim crowd flock2d --steps 600 --png flock.png",
         "throng-sim crowd flock3d --steps 100 --agents 131072 --backend vulkan --json"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
