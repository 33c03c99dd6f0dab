#include "client/launch.h"

#include "client/bots/bot_pilot.h"
#include "client/social/commands.h"
#include "client/social/wording.h"
#include "protocol/lobby/limits.h"
#include "protocol/schema/messages.h"
#include "shared/json.h"
#include "shared/log.h"
#include "shared/runtime/asio_runtime.h"
#include "shared/text.h"

namespace throng {
namespace {

Result<Address> choose_bind_address(const ClientOptions& options, const LoginDetails& login) {
    if (options.bind.empty()) {
        return login.own_address();
    }
    const auto addresses = resolve_address(options.bind);
    if (!addresses) {
        return addresses.error().within("--bind");
    }
    return addresses->front();
}

Result<LoginDetails> describe_login(const ClientOptions& options, Runtime& runtime) {
    if (const auto checked = check_name(options.name); !checked) {
        return checked.error().within("--name");
    }
    if (const auto checked = check_password(options.password);
        !checked && !options.password.empty()) {
        return checked.error().within("--password");
    }
    return describe_server(options, runtime);
}

Result<decltype(PlayerSetup::on_replay)> replay_keeper(const std::filesystem::path& folder) {
    std::error_code ignored;
    std::filesystem::create_directories(folder, ignored);
    if (const auto writable = check_output_path(folder / "match.replay"); !writable) {
        return writable.error().within("--replays");
    }
    return {[folder](MatchId match, const Bytes& replay) {
        const std::filesystem::path path = folder / (to_hex(raw(match)) + ".replay");
        if (const auto saved = replace_file(path, string_of(replay), FileAccess::Everyone)) {
            log::info("the replay is in {}", path.string());
        } else {
            log::warning("{}", saved.error().message);
        }
    }};
}

}  // namespace

Result<LoginDetails> describe_server(const ClientOptions& options, Runtime& runtime) {
    auto login = LoginDetails::for_server(runtime, options.server);
    if (!login) {
        return login.error().within("--server");
    }
    login->name = options.name;
    login->social = options.social;
    if (!options.server_key.empty()) {
        const auto key = parse_key(options.server_key);
        if (!key) {
            return key.error().within("--server-key");
        }
        login->pinned_key = *key;
    }
    return login;
}

Result<PlayerSetup> prepare_player(const ClientOptions& options, Runtime& runtime) {
    const auto login = describe_login(options, runtime);
    THRONG_TRY(login);
    const auto bind = choose_bind_address(options, *login);
    THRONG_TRY(bind);
    const auto team_program = options.team_program.empty()
                                  ? built_in_team_program()
                                  : load_game_program(options.team_program);
    THRONG_TRY(team_program);
    auto opened = Profile::open(options.profile, runtime);
    THRONG_TRY(opened);
    const auto profile = std::make_shared<Profile>(std::move(*opened));

    PlayerSetup setup{.identity_seed = profile->identity_seed(),
                      .bind = *bind,
                      .login = *login,
                      .team_program = *team_program,
                      .matches = options.matches,
                      .result_patience = std::chrono::seconds(options.result_wait)};
    if (!options.lobby.empty()) {
        const auto request = parse_social_command("/lobby " + options.lobby);
        if (!request) {
            return request.error().within("--lobby");
        }
        setup.lobby = serialise(*request);
    }
    if (!options.replays.empty()) {
        const auto keeper = replay_keeper(options.replays);
        THRONG_TRY(keeper);
        setup.on_replay = *keeper;
    }
    const std::string server = options.known_as.empty() ? options.server : options.known_as;
    if (const Profile::Server* known = profile->find(server)) {
        setup.login.pinned_key = login->pinned_key.value_or(known->key);
        setup.pending_results = known->results;
    }
    setup.login.password = [profile, server, password = options.password,
                            &runtime](const PublicKey& key) -> Result<std::string> {
        if (profile->find(server) == nullptr) {
            log::info("first visit to {}: pinning its key {}", server, to_hex(key));
        }
        const auto generated = profile->pin(server, key, runtime);
        THRONG_TRY(generated);
        return password.empty() ? *generated : password;
    };
    setup.on_pending_results = [profile, server](const PendingResults& results) {
        if (const auto saved = profile->set_results(server, results); !saved) {
            log::warning("{}", saved.error().message);
        }
    };
    return setup;
}

void OutcomePrinter::add(const MatchOutcome& outcome) {
    last_ = outcome;
    if (!json_) {
        fmt::print("{}\n", outcome_as_text(outcome));
        std::fflush(stdout);
    }
}

Result<void> OutcomePrinter::finish(const Result<void>& ending) const {
    if (json_ && last_) {
        fmt::print("{}\n", outcome_as_json(*last_));
    }
    THRONG_TRY(ending);
    if (last_ && !last_->completed) {
        return failure("the last match ended while this player was cut off");
    }
    if (json_ && !last_) {
        return failure("no match was finished, so there is no outcome to print");
    }
    return {};
}

Result<void> run_bot(const ClientOptions& options) {
    AsioRuntime runtime;
    auto setup = prepare_player(options, runtime);
    THRONG_TRY(setup);
    setup->crowd.options = choose_backend_or_simd(options.backend);

    OutcomePrinter printer(options.json);
    Result<void> ending;
    setup->on_outcome = [&](const MatchOutcome& outcome) { printer.add(outcome); };
    setup->on_done = [&](const Result<void>& result) {
        ending = result;
        runtime.stop();
    };
    runtime.on_interrupt([&] {
        if (options.matches != 0) {
            ending = failure("interrupted");
        }
        runtime.stop();
    });
    BotPilot pilot(runtime.random_number());
    const auto player = Player::start(runtime, std::move(*setup), pilot);
    THRONG_TRY(player);
    runtime.run();
    return printer.finish(ending);
}

Result<void> list_servers(const ClientOptions& options) {
    AsioRuntime runtime;
    const auto login = describe_server(options, runtime);
    THRONG_TRY(login);
    const auto endpoint = Endpoint::open(runtime, login->own_address(),
                                         Identity(SecretKey(runtime.random_bytes<32>())));
    THRONG_TRY(endpoint);
    std::variant<std::vector<ServerEntry>, Disconnect> found;
    const ServerBrowser browser(runtime, **endpoint, {login->pinned_key}, login->server_addresses,
                                "", [&](const auto& outcome) {
                                    found = outcome;
                                    runtime.stop();
                                });
    runtime.run();
    if (const auto* reason = std::get_if<Disconnect>(&found)) {
        return failure("cannot get the list from {}: {}", options.server, reason->sentence);
    }
    const auto& servers = std::get<std::vector<ServerEntry>>(found);
    if (!options.json) {
        fmt::print("{}\n", in_words(servers));
        return {};
    }
    Json listed = Json::array();
    for (const ServerEntry& server : servers) {
        listed.push_back(
            {{"name", server.name},
             {"address", server.addresses.empty() ? "" : server.addresses.front().to_string()},
             {"players", server.population},
             {"capacity", server.capacity},
             {"draining", server.draining},
             {"ping_ms",
              server.round_trip ? Json(1000 * in_seconds(*server.round_trip)) : Json()}});
    }
    print_json({{"servers", listed}});
    return {};
}

}  // namespace throng
