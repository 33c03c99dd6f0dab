#include "client/launch.h"

#include "client/bots/bot_pilot.h"
#include "protocol/lobby/limits.h"
#include "shared/log.h"
#include "shared/runtime/asio_runtime.h"

namespace throng {
namespace {

/// With the server on this machine's loopback, so are all other players, and nothing needs to be
/// open to the network.
Result<Address> choose_bind_address(const ClientOptions& options, const Address& server) {
    if (options.bind.empty()) {
        const Address loopback =
            server.is_v4() ? Address::v4(127, 0, 0, 1, 0) : Address{server.host};
        return server.is_loopback() ? loopback : Address{};
    }
    const auto addresses = resolve_address(options.bind);
    if (!addresses) {
        return addresses.error().within("--bind");
    }
    return addresses->front();
}

Result<LoginDetails> describe_login(const ClientOptions& options) {
    if (const auto checked = check_name(options.name); !checked) {
        return checked.error().within("--name");
    }
    if (const auto checked = check_password(options.password);
        !checked && !options.password.empty()) {
        return checked.error().within("--password");
    }
    const auto addresses = resolve_address(options.server);
    if (!addresses) {
        return addresses.error().within("--server");
    }
    if (addresses->front().port == 0 || addresses->front().is_unspecified()) {
        return bad_input(
            "--server: '{}' is an address to listen on, not one to connect to; try "
            "127.0.0.1 and the server's port",
            options.server);
    }
    LoginDetails login{options.server, *addresses, std::nullopt, options.name};
    if (!options.server_key.empty()) {
        const auto key = parse_key(options.server_key);
        if (!key) {
            return key.error().within("--server-key");
        }
        login.pinned_key = *key;
    }
    return login;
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

Result<PlayerSetup> prepare_player(const ClientOptions& options, Runtime& runtime) {
    const auto login = describe_login(options);
    THRONG_TRY(login);
    const auto bind = choose_bind_address(options, login->server_addresses.front());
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
    if (!options.replays.empty()) {
        const auto keeper = replay_keeper(options.replays);
        THRONG_TRY(keeper);
        setup.on_replay = *keeper;
    }
    if (const Profile::Server* known = profile->find(options.server)) {
        setup.login.pinned_key = login->pinned_key.value_or(known->key);
        setup.pending_results = known->results;
    }
    setup.login.password = [profile, options,
                            &runtime](const PublicKey& key) -> Result<std::string> {
        if (profile->find(options.server) == nullptr) {
            log::info("first visit to {}: pinning its key {}", options.server, to_hex(key));
        }
        const auto generated = profile->pin(options.server, key, runtime);
        THRONG_TRY(generated);
        return options.password.empty() ? *generated : options.password;
    };
    setup.on_pending_results = [profile, server = options.server](const PendingResults& results) {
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

}  // namespace throng
