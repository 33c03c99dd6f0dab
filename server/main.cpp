// throng-server: a master, a social server or both, and the operator's commands.

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "server/data_folder.h"
#include "server/operation/serve.h"
#include "shared/json.h"
#include "shared/runtime/asio_runtime.h"

namespace throng {
namespace {

void add_match_options(Command& command, ServeOptions& options) {
    ServerSettings& settings = options.settings;
    command.number("--match-players", settings.match_players, 1, kMaxMembers, "Players in a match");
    command.number("--match-bots", settings.match_bots, 0, kMaxMatchBots,
                   "Bots that play besides, on the players' machines");
    command.number("--match-seconds", settings.match_seconds, 1, kMaxMatchSeconds,
                   "Length of a match");
    command.number("--matchmaking-seconds", options.matchmaking_seconds, 0, 3600,
                   "After so long, rating and latency no longer matter");
    command.number("--crowd-agents", settings.crowd_agents, 0, kMaxMatchAgents,
                   "Size of the flock in the arena");
    command.choice("--crowd-model", options.crowd_model, {kCrowdModels.begin(), kCrowdModels.end()},
                   "What lives in the arena");
    command.text("--scene", options.scene, "FILE",
                 "A .fl scene of brains in its place, which the players fetch");
    command.text("--detector", options.detector, "FILE",
                 "Weights from `throng-sim cheat train`, for the players to watch each other with");
    command.number("--drain-seconds", options.drain_seconds, 0, 86400,
                   "How long SIGTERM waits for running matches");
    command.real("--logins-per-second", settings.logins_per_second, 0.125, 1e6, "From one address");
    command.real("--registrations-per-hour", settings.registrations_per_hour, 0, 1e9,
                 "From one address; 0 closes registration");
    command.number("--relay-kib", options.relay_kib, 0, 1 << 20, "A second, for one account");
}

void add_serving(Command& command, ServeOptions& options) {
    command.text("--data", options.data, "DIR",
                 "Required. Holds the keys and the accounts; made if missing");
    command.text("--listen", options.listen, "HOST:PORT",
                 "The UDP address. [::]:7777 serves every network; port 0 picks a free one");
    if (options.is_master) {
        command.text("--database", options.database, "URL",
                     "PostgreSQL, in place of SQLite in --data");
        command.number("--password-mib", options.password_mib, 1, 1024,
                       "Argon2id's memory, for new passwords");
        command.flag("--accept-new-key", options.accept_new_key,
                     "Take over a database whose masters' key is lost");
    } else {
        command.text("--master", options.masters, "HOST:PORT",
                     "Required. Several have commas between them");
        command.text("--token", options.token, "TOKEN",
                     "For the first start, from `throng-server admin token`");
        command.text("--public-address", options.public_address, "HOST:PORT",
                     "For clients; else where the master sees this server");
        command.number("--master-timeout-ms", options.master_timeout_ms, 1200, 6000,
                       "Until the next master is tried");
    }
    if (options.is_social) {
        add_match_options(command, options);
    }
    AcceptLimits& limits = options.settings.accept_limits;
    command.number("--connections", limits.connections, 1, 1000000, "At most");
    command.number("--connections-per-address", limits.connections_per_address, 1, 1000000,
                   "At most");
    command.text("--metrics", options.metrics, "HOST:PORT", "Serve /metrics and /health over HTTP");
    command.choice("--log-format", options.log_format, {"text", "json"},
                   "Of the lines on standard error");
    command.flag("--json", options.json, "Once listening, print the address and the key as JSON");
    command.configurable();
    command.on_run([&options] { return serve(options); });
}

void add_rotation(Command& program, ServeOptions& options) {
    Command command = program.subcommand(
        "rotate-key", "Replaces the master's key by one that clients follow by themselves");
    command.text("--data", options.data, "DIR", "A master's folder").required();
    command.flag("--json", options.json, "Print the new key as JSON");
    command.examples({"throng-server rotate-key --data ./throng-data"});
    command.on_run([&options]() -> Result<void> {
        AsioRuntime runtime;
        const auto key = rotate_master_key(options.data, runtime);
        THRONG_TRY(key);
        if (options.json) {
            print_json({{"key", to_hex(*key)}});
        } else {
            fmt::print(
                "The new key is {}. Copy master.key to every other master, and restart them all.\n",
                to_hex(*key));
        }
        return {};
    });
}

}  // namespace
}  // namespace throng

int main(int argc, char** argv) {
    using namespace throng;
    Program program("throng-server",
                    "Throng's server: master and social server in one, or either alone.");
    ServeOptions both;
    add_serving(program, both);
    program.examples({"throng-server --data ./throng-data",
                      "throng-server --data ./throng-data --listen '[::]:7777' --match-players 8",
                      "throng-server --config server.toml"});

    ServeOptions master_options{.is_social = false};
    Command master =
        program.subcommand("master", "Certificate authority, account store and directory");
    add_serving(master, master_options);
    master.examples(
        {"throng-server master --data ./master --listen '[::]:7777' --database "
         "postgresql://throng@db/throng"});

    ServeOptions social_options{.is_master = false, .listen = "127.0.0.1:7778"};
    Command social = program.subcommand("social", "A social space and its matches, under a master");
    add_serving(social, social_options);
    social.examples(
        {"throng-server social --data ./north --listen '[::]:7778' --master m1:7777,m2:7777 "
         "--token TOKEN"});

    add_admin_command(program);
    add_rotation(program, both);
    return program.run(argc, argv);
}
