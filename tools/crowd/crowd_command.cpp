// throng-sim crowd: steps a scene on one back end, and prints its hash and its speed.

#include <thread>

#include "shared/files.h"
#include "tools/commands.h"
#include "tools/crowd/crowd_export.h"
#include "tools/crowd/scene_runner.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct Options {
    SceneOptions scene;
    BackendChoice backend{
        .threads = static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 256U))};
    int steps = 100;
    std::string csv;
    std::string png;
    bool json = false;
};

Result<void> export_state(const Options& options, const Crowd& crowd,
                          const std::vector<Agent>& agents) {
    if (!options.csv.empty()) {
        THRONG_TRY(replace_file(options.csv, crowd_as_csv(crowd.flock(), crowd.steps(), agents),
                                FileAccess::Everyone));
    }
    if (!options.png.empty()) {
        THRONG_TRY(
            replace_file(options.png, crowd_as_png(crowd.flock(), agents), FileAccess::Everyone));
    }
    return {};
}

Result<void> run(const Options& options) {
    for (const std::string& output : {options.csv, options.png}) {
        THRONG_TRY(check_output_path(output));
    }
    auto runner = SceneRunner::start(options.scene, options.backend);
    THRONG_TRY(runner);
    Progress progress;
    for (int step = 0; step < options.steps; ++step) {
        THRONG_TRY(runner->step());
        progress.show([&] { return fmt::format("step {} of {}", step + 1, options.steps); });
    }
    std::vector<Agent> agents;
    const auto summary = runner->summary(agents);
    THRONG_TRY(summary);
    THRONG_TRY(export_state(options, runner->crowd(), agents));
    if (options.json) {
        print_json(*summary);
    } else {
        print_summary(*summary);
    }
    return {};
}

}  // namespace

void add_crowd_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command command = program.subcommand("crowd", "Steps a crowd and prints its hash and speed");
    add_scene_options(command, options->scene);
    command.number("--steps", options->steps, 0, 100000000,
                   "How many steps, usually 20 to a second");
    add_backend_options(command, options->backend);
    command.text("--out", options->csv, "FILE", "Write the last state as CSV");
    command.text("--png", options->png, "FILE", "Draw the last state from above");
    command.flag("--json", options->json, "Print the figures as JSON");
    command.examples(
        {"throng-sim crowd species --steps 600 --png flock.png",
         "throng-sim crowd flock3d --steps 100 --agents 131072 --backend vulkan --json",
         "throng-sim crowd assets/scenes/predator-prey.toml --out last.csv"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
