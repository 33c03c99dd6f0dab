// throng-server: accounts, the social space and matchmaking in one process.

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "security/cheat/detector.h"
#include "server/data_folder.h"
#include "server/server.h"
#include "shared/json.h"
#include "shared/log.h"
#include "shared/program.h"
#include "shared/runtime/asio_runtime.h"

namespace throng {
namespace {

struct Options {
    std::string data;
    std::string listen = "127.0.0.1:7777";
    std::string crowd_model = "wildlife";
    std::string scene;
    std::string detector;
    ServerSettings settings;
    bool json = false;
};

Result<void> serve(Options options) {
    const auto addresses = resolve_address(options.listen);
    THRONG_TRY(addresses);
    options.settings.listen = addresses->front();
    options.settings.crowd_model =
        std::find(kCrowdModels.begin(), kCrowdModels.end(), options.crowd_model) -
        kCrowdModels.begin();
    if (!options.detector.empty()) {
        const auto detector = cheat::Detector::load(options.detector);
        THRONG_TRY(detector);
        options.settings.detector.assign(detector->weights().begin(), detector->weights().end());
    }

    AsioRuntime runtime;
    runtime.on_interrupt([&] { runtime.stop(); });
    const auto folder = DataFolder::open(options.data, runtime);
    THRONG_TRY(folder);
    auto scenes = stock_scenes(options.scene, options.data);
    THRONG_TRY(scenes);
    options.settings.scenes = std::move(*scenes);
    const auto server = Server::start(runtime, options.settings, folder->authority, *folder->store);
    THRONG_TRY(server);

    const std::string address = (*server)->endpoint().socket().address().to_string();
    const std::string key = to_hex(folder->authority.signing_key());
    log::info("listening on {} with the key {}", address, key);
    if (options.json) {
        print_json({{"listen", address}, {"key", key}});
    }
    runtime.run();
    log::info("stopping");
    return {};
}

}  // namespace
}  // namespace throng

int main(int argc, char** argv) {
    using namespace throng;
    Options options;
    ServerSettings& settings = options.settings;
    Program program("throng-server", "Throng's server: accounts, social space and matchmaking.");
    program.text("--data", options.data, "DIR", "Holds the key and the accounts; made if missing")
        .required();
    program.text("--listen", options.listen, "HOST:PORT",
                 "The UDP address. [::]:7777 serves every network; port 0 picks a free one");
    program.number("--match-players", settings.match_players, 1, kMaxMembers, "Players in a match");
    program.number("--match-bots", settings.match_bots, 0, kMaxMatchBots,
                   "Bots that play besides, on the players' machines");
    program.number("--match-seconds", settings.match_seconds, 1, kMaxMatchSeconds,
                   "Length of a match");
    program.number("--crowd-agents", settings.crowd_agents, 0, kMaxMatchAgents,
                   "Size of the flock in the arena");
    program.choice("--crowd-model", options.crowd_model, {kCrowdModels.begin(), kCrowdModels.end()},
                   "What lives in the arena");
    program.text("--scene", options.scene, "FILE",
                 "A .fl scene of brains in its place, which the players fetch");
    program.text("--detector", options.detector, "FILE",
                 "Weights from `throng-sim cheat train`, for the players to watch each other with");
    program.flag("--json", options.json, "Once listening, print the address and the key as JSON");
    program.examples({"throng-server --data ./throng-data",
                      "throng-server --data ./throng-data --listen '[::]:7777' --match-players 8"});
    program.on_run([&] { return serve(options); });
    return program.run(argc, argv);
}
