// throng-sim replay verify

#include <thread>

#include "client/outcome.h"
#include "client/replay/verifier.h"
#include "shared/files.h"
#include "shared/json.h"
#include "tools/commands.h"

namespace throng {
namespace {

struct VerifyOptions {
    std::string file;
    std::string server_key;
    std::string weights;
    bool no_crowd = false;
    bool json = false;
};

Json as_json(const ReplayFile& file, const ReplayFindings& found) {
    Json tanks = Json::array();
    for (const auto& [seat, tank] : found.tanks) {
        tanks.push_back({{"seat", raw(seat)},
                         {"name", tank.name},
                         {"team", tank.team},
                         {"points", tank.points},
                         {"windows", tank.watched.windows},
                         {"flagged", tank.watched.flagged},
                         {"suspect", tank.suspect}});
    }
    Json json{{"match_id", to_hex(raw(file.recorder.match))},
              {"server_key", to_hex(found.master_key)},
              {"score", found.result.score},
              {"log_hash", to_hex(found.result.log_hash)},
              {"entries", found.entries},
              {"movements", found.movements},
              {"samples_confirmed", found.samples_confirmed},
              {"samples_contradicted", found.samples_contradicted},
              {"tanks", tanks}};
    if (found.crowd) {
        json["crowd_hash"] = to_hex(found.crowd->hash);
        json["crowd_checks_agreed"] = found.crowd_checks;
    }
    return json;
}

void print_as_text(const ReplayFile& file, const ReplayFindings& found) {
    fmt::print(
        "Match {} of the server with the key {}\n"
        "red {}, blue {}; log {}\n"
        "All {} entries are signed and lawful. The movement confirms {} of their positions, and "
        "contradicts {}.\n",
        to_hex(raw(file.recorder.match)), to_hex(found.master_key), found.result.score[0],
        found.result.score[1], to_hex(found.result.log_hash), found.entries,
        found.samples_confirmed, found.samples_contradicted);
    if (found.crowd) {
        fmt::print("The crowd ends as {}, and was the peers' at {} checks.\n",
                   to_hex(found.crowd->hash), found.crowd_checks);
    }
    for (const auto& [seat, tank] : found.tanks) {
        fmt::print("  {:20} {:4} {:4} points; {} of {} windows flagged{}\n",
                   tank.name.empty() ? fmt::format("seat {}", raw(seat)) : tank.name,
                   team_name(tank.team), tank.points, tank.watched.flagged, tank.watched.windows,
                   tank.suspect ? ": suspect" : "");
    }
}

Result<void> verify(const VerifyOptions& options) {
    const auto detector = options.weights.empty() ? cheat::Detector::shipped()
                                                  : cheat::Detector::load(options.weights);
    THRONG_TRY(detector);
    const auto file = ReplayFile::load(options.file);
    THRONG_TRY(file);
    const auto key = options.server_key.empty() ? PublicKey() : parse_key(options.server_key);
    if (!key) {
        return key.error().within("--server-key");
    }
    const int threads = static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
    const auto found = verify_replay(*file, {&*detector, !options.no_crowd, threads});
    if (!found) {
        return found.error().within(options.file);
    }
    if (!options.server_key.empty() && *key != found->master_key) {
        return failure("{}: it is from another server, with the key {}", options.file,
                       to_hex(found->master_key));
    }
    if (options.json) {
        print_json(as_json(*file, *found));
    } else {
        print_as_text(*file, *found);
    }
    return {};
}

}  // namespace

void add_replay_command(Command& program) {
    const auto options = std::make_shared<VerifyOptions>();
    Command command =
        program.subcommand("replay", "Works with the replays of matches")
            .subcommand("verify", "Checks every signature and rule, and runs the match again");
    command
        .text("file", options->file, "FILE", "From `throng --replays` or `throng-sim net --replay`")
        .required();
    command.text("--server-key", options->server_key, "HEX",
                 "Refuse a replay of any other server's match");
    command.text("--weights", options->weights, "FILE",
                 "Of the cheat detector, in place of the shipped ones");
    command.flag("--no-crowd", options->no_crowd,
                 "Leave the crowd out, which takes most of the time");
    command.flag("--json", options->json, "Print the findings as JSON");
    command.examples({"throng-sim replay verify replays/5f3a9c0d11e2b7a4.replay"});
    command.on_run([options] { return verify(*options); });
}

}  // namespace throng
