// throng: the desktop client, and with `bot` a player without a screen.

#include <cstdlib>

#include "client/desktop/desktop.h"
#include "client/desktop/settings.h"
#include "client/desktop/viewer/viewer.h"
#include "client/launch.h"
#include "client/social/console.h"
#include "shared/program.h"

namespace throng {
namespace {

std::string user_name() {
    const char* name = std::getenv("USER");
    return name != nullptr && *name != '\0' ? name : "player";
}

void add_server_options(Command& command, ClientOptions& options) {
    command.text("--server", options.server, "HOST:PORT",
                 "A server, or a cluster's masters with commas between them");
    command.text("--server-key", options.server_key, "HEX",
                 "The server's key. Without it, the key seen on the first visit is pinned");
}

void add_options(Command& command, ClientOptions& options) {
    add_server_options(command, options);
    command.text("--social", options.social, "NAME",
                 "A server from the masters' list, in place of the best");
    command.text(
        "--lobby", options.lobby, "TEXT",
        "Play in this lobby, made if missing: 'NAME [password=P] [players=N] [seconds=S] [bots]'");
    Option name = command.text("--name", options.name, "NAME", "The account; made on first use");
    Option profile =
        command.text("--profile", options.profile, "DIR", "Holds identity, keys and passwords");
    if (options.profile.empty()) {
        name.required();
        profile.required();
    }
    command.text("--password", options.password, "TEXT", "In place of the profile's generated one")
        .environment("THRONG_PASSWORD");
    command.number("--matches", options.matches, 0, 1000000, "How many to play; 0 plays on");
    command.text("--team-program", options.team_program, "FILE",
                 "The team's plans, if this is its longest-serving player; else built in");
    command.text("--replays", options.replays, "DIR", "Keep a replay of each match there");
    add_backend_options(command, options.backend);
    command.text("--bind", options.bind, "HOST:PORT",
                 "The local UDP address, to forward a port to");
    command.number("--result-wait", options.result_wait, 0, 3600,
                   "Seconds to wait for the server to record a result");
    command.flag("--json", options.json, "Print the last match's outcome as JSON");
}

void add_window_options(Command& command, DesktopOptions& options) {
    command.choice("--quality", options.quality, kQualityNames, "In place of the saved preset");
    command.flag("--frame-times", options.frame_times,
                 "In the end, say where the time of a match's frames has gone");
    command.flag("--error-box", options.error_box,
                 "Show a failure in a box too, as for a launcher");
}

}  // namespace
}  // namespace throng

int main(int argc, char** argv) {
    using namespace throng;
    Program program("throng", "Capture the flag among a flock, peer to peer.");
    DesktopOptions desktop{.client = {.server = "", .profile = config_folder().string()},
                           .usual_name = user_name()};
    add_options(program, desktop.client);
    add_window_options(program, desktop);
    program.examples({"throng",
                      "throng --server 127.0.0.1:7777 --name kestrel    # straight into the queue",
                      "throng bot --name wren --profile ./wren --matches 1 --json"});
    program.on_run([&] { return run_desktop(desktop); });

    Command replay = program.subcommand("replay", "Shows a recorded match");
    replay.text("file", desktop.replay, "FILE", "From the profile's replays/, or from --replays")
        .required();
    replay.text("--profile", desktop.client.profile, "DIR", "Holds the settings");
    add_backend_options(replay, desktop.client.backend);
    add_window_options(replay, desktop);
    replay.examples({"throng replay 5f3a9c0d11e2b7a4.replay"});
    replay.on_run([&] { return run_desktop(desktop); });

    ClientOptions headless{.matches = 1};
    Command bot = program.subcommand("bot", "A player without a screen");
    add_options(bot, headless);
    bot.examples({"throng bot --server 127.0.0.1:7777 --name wren --profile ./wren --matches 3",
                  "throng bot --name wren --profile ./wren --backend vulkan --json"});
    bot.on_run([&] { return run_bot(headless); });

    ClientOptions typing{.name = user_name(), .profile = config_folder().string()};
    Command chat =
        program.subcommand("chat", "The social space in a terminal; a bot plays your matches");
    add_options(chat, typing);
    chat.examples({"throng chat --server 127.0.0.1:7777 --name kestrel    # then type /help"});
    chat.on_run([&] { return run_console(typing); });

    ClientOptions browsing;
    Command servers =
        program.subcommand("servers", "Lists a master's servers with ping and population");
    add_server_options(servers, browsing);
    servers.flag("--json", browsing.json, "Print the list as JSON");
    servers.examples({"throng servers --server master.example.org:7777"});
    servers.on_run([&] { return list_servers(browsing); });

    ViewerOptions viewing;
    Command view = program.subcommand("view", "Shows a crowd's scene live");
    add_scene_options(view, viewing.scene);
    add_backend_options(view, viewing.backend);
    view.text("--output", viewing.output, "DIR", "For the files and frames of a .fl scene");
    view.flag("--fullscreen", viewing.full_screen, "Fill the screen");
    view.flag("--paused", viewing.paused, "Start without stepping");
    view.flag("--coupled", viewing.coupled, "Step between frames, and not on a thread of its own");
    view.examples({"throng view species", "throng view my-scene.fl",
                   "throng view assets/scenes/density.toml --backend vulkan"});
    view.on_run([&] { return run_viewer(viewing); });
    return program.run(argc, argv);
}
