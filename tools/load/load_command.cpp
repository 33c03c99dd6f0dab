// throng-sim load: real servers and real UDP on loopback.

#include "shared/json.h"
#include "tools/commands.h"
#include "tools/load/crash_drill.h"
#include "tools/load/social_load.h"
#include "tools/load/transport_race.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct Options {
    int clients = 2000;
    int seconds = 20;
    int round_ms = 300;
    int rounds = 200;
    uint64_t seed = 1;
    std::string database;
    bool json = false;
};

Json as_json(const SocialCost& cost) {
    return {{"clients", cost.clients},
            {"server_cores", cost.cores},
            {"tick_p99_ms", 1000 * cost.tick_p99_seconds},
            {"tick_mean_ms", 1000 * cost.tick_mean_seconds},
            {"kib_per_client", cost.bytes_per_client / 1024},
            {"updates_per_second", cost.updates_per_second},
            {"chat_lines_heard_per_second", cost.chat_lines_per_second},
            {"upload_kib_s", cost.sent_bytes_per_second / 1024},
            {"download_kib_s", cost.received_bytes_per_second / 1024},
            {"reconnections", cost.logins - cost.clients}};
}

Result<void> load_social(const Options& options) {
    const auto workshop = Workshop::open();
    THRONG_TRY(workshop);
    quieten_simulated_programs();
    std::vector<SocialCost> costs;
    for (const int clients : {options.clients / 10, options.clients}) {
        fmt::print(stderr, "{} clients for {} s\n", clients, options.seconds);
        const auto cost = measure_social_load(**workshop, clients, 1s * options.seconds);
        THRONG_TRY(cost);
        costs.push_back(*cost);
    }
    const double ratio = costs[1].cores / costs[1].clients / (costs[0].cores / costs[0].clients);
    if (options.json) {
        Json json = as_json(costs[1]);
        json["cost_over_a_tenth"] = ratio;
        json["a_tenth"] = as_json(costs[0]);
        print_json(json);
        return {};
    }
    for (const SocialCost& cost : costs) {
        fmt::print(
            "{} clients: {:.3f} of a core; tick {:.1f} ms, p99 at most {:g} ms; {:.1f} KiB a "
            "client; {:.0f} KiB/s up, {:.0f} down\n"
            "  each gets {:.2f} updates a second; all hear {:.0f} lines a second; {} "
            "reconnections\n",
            cost.clients, cost.cores, 1000 * cost.tick_mean_seconds, 1000 * cost.tick_p99_seconds,
            cost.bytes_per_client / 1024, cost.sent_bytes_per_second / 1024,
            cost.received_bytes_per_second / 1024, cost.updates_per_second,
            cost.chat_lines_per_second, cost.logins - cost.clients);
    }
    fmt::print("A client costs {:.2f} times what it does among a tenth as many.\n", ratio);
    return {};
}

Result<void> load_transport(const Options& options) {
    Json sizes = Json::array();
    for (const size_t size : {64, 1100, 1200}) {
        const auto rates = race_transports(size, 1ms * options.round_ms, 9);
        THRONG_TRY(rates);
        sizes.push_back({{"bytes", size},
                         {"sealed_per_second", rates->sealed},
                         {"bare_per_second", rates->bare},
                         {"sealed_over_bare", rates->ratio}});
        if (!options.json) {
            fmt::print(
                "{:4} bytes: {:.0f} messages a second sealed, {:.0f} with bare ENet: {:.0f}%{}\n",
                size, rates->sealed, rates->bare, 100 * rates->ratio,
                size > max_message_size(Channel::Unreliable)
                    ? " (reliable; sealed, each takes two datagrams)"
                    : "");
        }
    }
    if (options.json) {
        print_json({{"sizes", sizes}});
    }
    return {};
}

Result<void> load_crashes(const Options& options) {
    const auto workshop = Workshop::open();
    THRONG_TRY(workshop);
    quieten_simulated_programs();
    Progress progress;
    const auto outcome =
        run_crash_drill(**workshop, options.database, options.rounds, options.seed, [&](int round) {
            progress.show([&] { return fmt::format("round {} of {}", round, options.rounds); });
        });
    THRONG_TRY(outcome);
    const Audit& audit = outcome->audit;
    if (options.json) {
        print_json({{"masters_killed", outcome->masters_killed},
                    {"socials_killed", outcome->socials_killed},
                    {"trades_acknowledged", outcome->trades_acknowledged},
                    {"trades_stored", audit.trades},
                    {"results_acknowledged", outcome->results_acknowledged},
                    {"results_stored", audit.results},
                    {"money", audit.money},
                    {"items", audit.items},
                    {"violations", audit.violations}});
    } else {
        fmt::print(
            "Killed {} masters and {} social servers.\n{} trades acknowledged and {} stored; {} "
            "results acknowledged and {} stored.\n"
            "{} money and {} items; {} violations\n",
            outcome->masters_killed, outcome->socials_killed, outcome->trades_acknowledged,
            audit.trades, outcome->results_acknowledged, audit.results, audit.money, audit.items,
            audit.violations.size());
    }
    return audit.violations.empty() ? Result<void>() : failure("{}", audit.violations.front());
}

}  // namespace

void add_load_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command social =
        program.subcommand("load", "Measures a real social server under walking, chatting clients");
    social.number("--clients", options->clients, 10, 50000, "It also measures a tenth as many");
    social.number("--seconds", options->seconds, 1, 3600, "Of each measurement");
    social.flag("--json", options->json, "Print the figures as JSON");
    social.examples({"throng-sim load --clients 2000", "throng-sim load transport",
                     "throng-sim load crashes --rounds 200 --database postgresql:///empty"});
    social.on_run([options] { return load_social(*options); });

    Command transport =
        social.subcommand("transport", "Races the sealed transport against bare ENet");
    transport.number("--round-ms", options->round_ms, 10, 2000,
                     "Each takes nine turns of this length");
    transport.flag("--json", options->json, "Print the figures as JSON");
    transport.on_run([options] { return load_transport(*options); });

    Command crashes = social.subcommand(
        "crashes",
        "Kills masters and social servers during trades and results, and audits the store");
    crashes.number("--rounds", options->rounds, 1, 100000, "One SIGKILL each");
    crashes.number("--seed", options->seed, "Picks the victims");
    crashes.text("--database", options->database, "URL",
                 "An empty PostgreSQL database, for two masters; else one has SQLite");
    crashes.flag("--json", options->json, "Print the outcome as JSON");
    crashes.on_run([options] { return load_crashes(*options); });
}

}  // namespace throng
