// throng-sim crowd: steps a scene on one back end, and prints its hash and its speed.

#include "shared/files.h"
#include "sim/crowd/cpu/thread_pool.h"
#include "tools/commands.h"
#include "tools/crowd/crowd_export.h"
#include "tools/crowd/scene_runner.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct RunOptions {
    SceneOptions scene;
    BackendChoice backend{.threads = usable_threads()};
    int steps = 100;
    std::string csv;
    std::string png;
    std::string ply;
    std::string output = "output";
    std::string up = "y";
    int every = 0;
    bool json = false;
};

/// The last run of '#' in the file's name becomes the frame's number.
std::string numbered(const std::string& pattern, int frame) {
    const size_t last = pattern.rfind('#');
    if (last == std::string::npos || pattern.find('/', last) != std::string::npos) {
        return pattern;
    }
    const size_t first = pattern.find_last_not_of('#', last) + 1;
    return fmt::format("{}{:0{}}{}", pattern.substr(0, first), frame, last + 1 - first,
                       pattern.substr(last + 1));
}

Result<void> check_outputs(const RunOptions& options) {
    for (const std::string& output : {options.csv, options.png, options.ply}) {
        if (options.every > 0 && !output.empty() && numbered(output, 0) == output) {
            return bad_input(
                "with --every, a file's name needs #### for the frame's number, and {} has none",
                output);
        }
        THRONG_TRY(check_output_path(output));
    }
    if (options.every > 0 && (options.csv + options.png + options.ply).empty()) {
        return bad_input("--every needs --ply, --png or --out");
    }
    return {};
}

Result<void> export_state(const RunOptions& options, Crowd& crowd) {
    if ((options.csv + options.png + options.ply).empty()) {
        return {};
    }
    const auto state = state_of(crowd);
    THRONG_TRY(state);
    const auto write = [&](const std::string& name, auto content) -> Result<void> {
        const std::string path =
            options.every > 0 ? numbered(name, static_cast<int>(crowd.steps()) / options.every)
                              : name;
        return name.empty() ? Result<void>() : replace_file(path, content(), FileAccess::Everyone);
    };
    THRONG_TRY(write(options.csv, [&] { return crowd_as_csv(crowd.flock(), *state); }));
    THRONG_TRY(write(options.png, [&] { return crowd_as_png(crowd.flock(), *state); }));
    return write(options.ply,
                 [&] { return crowd_as_ply(crowd.flock(), *state, options.up == "y"); });
}

Result<void> run(const RunOptions& options) {
    THRONG_TRY(check_outputs(options));
    auto runner = SceneRunner::start(options.scene, options.backend);
    THRONG_TRY(runner);
    THRONG_TRY(runner->run().record_into(options.output));
    Progress progress;
    for (int step = 0; step <= options.steps; ++step) {
        if (step > 0) {
            THRONG_TRY(runner->step());
        }
        if (options.every > 0 ? step % options.every == 0 : step == options.steps) {
            THRONG_TRY(export_state(options, runner->crowd()));
        }
        progress.show([&] { return fmt::format("step {} of {}", step, options.steps); });
    }
    THRONG_TRY(runner->run().stop_recording());
    const auto summary = runner->summary();
    THRONG_TRY(summary);
    if (options.json) {
        print_json(*summary);
    } else {
        print_summary(*summary);
    }
    return {};
}

}  // namespace

void add_crowd_command(Command& program) {
    const auto options = std::make_shared<RunOptions>();
    Command command = program.subcommand("crowd", "Steps a crowd and prints its hash and speed");
    add_scene_options(command, options->scene);
    command.number("--steps", options->steps, 0, 100000000,
                   "How many steps, usually 20 to a second");
    add_backend_options(command, options->backend);
    command.text("--out", options->csv, "FILE", "Write the last state as CSV");
    command.text("--png", options->png, "FILE", "Draw the last state from above");
    command.text("--ply", options->ply, "FILE",
                 "Write the last state as points, for Blender or Houdini");
    command.choice("--up", options->up, {"y", "z"}, "The vertical of the points");
    command.number("--every", options->every, 0, 100000000,
                   "Write those files every so many steps, numbered where their names have ####");
    command.text("--output", options->output, "DIR", "For the files that a .fl scene names");
    command.flag("--json", options->json, "Print the figures as JSON");
    command.examples(
        {"throng-sim crowd species --steps 600 --png flock.png",
         "throng-sim crowd flock3d --steps 100 --agents 131072 --backend vulkan --json",
         "throng-sim crowd ants --steps 240 --every 1 --ply 'ants.####.ply'",
         "throng-sim crowd assets/scenes/predator-prey.toml --out last.csv"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
