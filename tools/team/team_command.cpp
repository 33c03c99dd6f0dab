// throng-sim team: how fast proxies agree, how well their teams play, and whether they survive
// faults.

#include <numeric>

#include "client/bots/game_program.h"
#include "protocol/lobby/limits.h"
#include "proxy/team_program.h"
#include "shared/json.h"
#include "shared/log.h"
#include "tools/commands.h"
#include "tools/progress.h"
#include "tools/team/inconsistency.h"
#include "tools/team/team_storm.h"
#include "tools/team/tournament.h"

namespace throng {
namespace {

constexpr Duration kSimulatedRoundTrip = 100ms;

struct Options {
    uint64_t seed = 1;
    bool json = false;
    int agents = 0;
    int drills = 40;
    int loss_percent = 0;
    int runs = 100;
    int matches = 200;
    std::string program;
    std::string against = "both";
    Pairing pairing;
};

double mean_of(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double p95_of(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[(values.size() * 95 + 99) / 100 - 1];
}

Result<Json> measure_team(const Options& options, int agents) {
    const auto real = measure_on_loopback(agents, options.drills);
    THRONG_TRY(real);
    const auto simulated =
        measure_in_simulator(agents, options.drills, options.seed,
                             {.delay = kSimulatedRoundTrip / 4,
                              .loss = 1 - std::sqrt(1 - options.loss_percent / 100.0)});
    THRONG_TRY(simulated);
    const double mean = mean_of(real->inconsistency);
    const auto round_trip = static_cast<double>(kSimulatedRoundTrip.count());
    return Json{{"agents", agents},
                {"updates", simulated->size()},
                {"loopback_mean_us", mean},
                {"loopback_p95_us", p95_of(real->inconsistency)},
                {"udp_round_trip_us", mean_of(real->round_trip)},
                {"hot_udp_round_trip_us", mean_of(real->hot_round_trip)},
                {"loopback_over_udp", mean / mean_of(real->round_trip)},
                {"heap_bytes_per_proxy", real->heap_per_proxy},
                {"simulated_mean_round_trips", mean_of(*simulated) / round_trip},
                {"simulated_p95_round_trips", p95_of(*simulated) / round_trip}};
}

Result<void> measure_inconsistency(const Options& options) {
    Json teams = Json::array();
    for (const int agents :
         options.agents != 0 ? std::vector{options.agents} : std::vector{3, 8, 32}) {
        const auto team = measure_team(options, agents);
        THRONG_TRY(team);
        teams.push_back(*team);
        const auto number = [&](const char* key) { return team->at(key).get<double>(); };
        fmt::print(options.json ? stderr : stdout,
                   "{} agents: {:.0f} us on loopback, {:.1f} times a bare UDP round trip of {:.0f} "
                   "us; {:.0f} KiB of heap a proxy; simulated p95 {:.2f} round trips\n",
                   agents, number("loopback_mean_us"), number("loopback_over_udp"),
                   number("udp_round_trip_us"), number("heap_bytes_per_proxy") / 1024,
                   number("simulated_p95_round_trips"));
    }
    if (options.json) {
        print_json({{"teams", teams}});
    }
    return {};
}

Result<Json> play_series(const Options& options, const Pairing& pairing, const std::string& name) {
    Progress progress;
    int won = 0;
    int lost = 0;
    std::array<uint32_t, 2> captures{};
    for (int match = 0; match < options.matches; ++match) {
        const auto score = play_pairing(pairing, options.seed, match);
        THRONG_TRY(score);
        const auto [ours, theirs] = *score;
        won += ours > theirs ? 1 : 0;
        lost += ours < theirs ? 1 : 0;
        captures = {captures[0] + ours, captures[1] + theirs};
        progress.show([&] {
            return fmt::format("against {}: {} of {} played", name, match + 1, options.matches);
        });
    }
    const auto [low, high] = wilson_interval(won, won + lost);
    const double share = won + lost > 0 ? static_cast<double>(won) / (won + lost) : NAN;
    fmt::print(options.json ? stderr : stdout,
               "against {}: {} won, {} lost, {} drawn, captures {} to {}{}\n", name, won, lost,
               options.matches - won - lost, captures[0], captures[1],
               won + lost == 0
                   ? ""
                   : fmt::format("; {:.1f}% of the decided ones (95% interval {:.1f} to {:.1f})",
                                 100 * share, 100 * low, 100 * high));
    return Json{
        {"won", won},           {"lost", lost},      {"drawn", options.matches - won - lost},
        {"captures", captures}, {"win_rate", share}, {"interval", {low, high}}};
}

Result<void> play_matches(const Options& options) {
    const auto ours =
        options.program.empty() ? built_in_team_program() : load_game_program(options.program);
    THRONG_TRY(ours);
    Pairing pairing = options.pairing;
    pairing.peers_per_team = std::min(pairing.peers_per_team, pairing.team_size);
    quieten_simulated_programs();
    Json json{{"matches", options.matches}};
    for (const auto& [name, theirs] : {std::pair("uncoordinated", std::string()),
                                       {"fixed", fixed_roles_team_program()},
                                       {"built-in", built_in_team_program()}}) {
        if (options.against == name ||
            (options.against == "both" && name != std::string("built-in"))) {
            pairing.programs = {*ours, theirs};
            const auto series = play_series(options, pairing, name);
            THRONG_TRY(series);
            json[name] = *series;
        }
    }
    if (options.json) {
        print_json(json);
    }
    return {};
}

Result<void> weather_storms(const Options& options) {
    quieten_simulated_programs();
    Progress progress;
    Json violations = Json::array();
    int faults = 0;
    for (int run = 0; run < options.runs; ++run) {
        const uint64_t seed = options.seed + run;
        const StormResult result = run_team_storm(seed);
        faults += result.faults;
        for (const auto& [invariant, detail] : result.violations) {
            fmt::print(
                stderr,
                "violated: {}: {}\n  repeat with: throng-sim team faults --runs 1 --seed {}\n",
                invariant, detail, seed);
            violations.push_back({{"seed", seed}, {"invariant", invariant}, {"detail", detail}});
        }
        progress.show([&] { return fmt::format("run {} of {}", run + 1, options.runs); });
    }
    if (options.json) {
        print_json(
            {{"runs", options.runs}, {"faults_injected", faults}, {"violations", violations}});
    } else {
        fmt::print("{} runs, {} faults injected, {} violations\n", options.runs, faults,
                   violations.size());
    }
    return violations.empty() ? Result<void>() : failure("invariants were violated");
}

}  // namespace

void add_team_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command team = program.subcommand(
        "team", "Times how long a team of proxies is inconsistent, on loopback and simulated");
    team.number("--agents", options->agents, 2, kMaxTeamMembers, "In place of 3, 8 and 32");
    team.number("--matches", options->drills, 1, 10000, "Of 23 updates each");
    team.number("--loss", options->loss_percent, 0, 20, "Percent of the simulated datagrams");
    team.examples({"throng-sim team --agents 3 --json", "throng-sim team matches --matches 20",
                   "throng-sim team faults --runs 100"});
    team.on_run([options] { return measure_inconsistency(*options); });

    Command matches = team.subcommand(
        "matches", "Plays simulated matches against the same bots, less coordinated");
    matches.number("--matches", options->matches, 1, 100000, "Against each; pairs swap sides");
    matches.text("--program", options->program, "FILE", "In place of the built-in team program");
    matches.choice("--against", options->against, {"uncoordinated", "fixed", "both", "built-in"},
                   "Bots without proxies, with roles that never change, or with the game's plans");
    matches.number("--team-size", options->pairing.team_size, 1, 8, "Tanks in a team");
    matches.number("--peers", options->pairing.peers_per_team, 1, 8, "That a team's tanks live on");
    matches.number("--seconds", options->pairing.seconds, 1, kMaxMatchSeconds, "Of each match");
    matches.number("--crowd-agents", options->pairing.crowd_agents, 0, kMaxMatchAgents, "Birds");
    matches.examples({"throng-sim team matches --program mine.team --matches 40 --peers 1"});
    matches.on_run([options] { return play_matches(*options); });

    Command faults =
        team.subcommand("faults", "Checks that proxies without a server agree after random faults");
    faults.number("--runs", options->runs, 1, 10000000, "Each further run takes the next seed");
    faults.examples({"throng-sim team faults --seed 1 --runs 1000"});
    faults.on_run([options] { return weather_storms(*options); });

    for (Command* command : {&team, &matches, &faults}) {
        command->number("--seed", options->seed, "Of the simulated network");
        command->flag("--json", options->json, "Print the results as JSON");
    }
}

}  // namespace throng
