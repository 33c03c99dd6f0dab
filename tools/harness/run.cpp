#include "tools/harness/run.h"

#include "server/server.h"
#include "shared/log.h"
#include "tools/harness/checks/bounded_queues.h"
#include "tools/harness/checks/equal_crowds.h"
#include "tools/harness/checks/results_once.h"
#include "tools/harness/fault_effects.h"
#include "tools/harness/random_scenario.h"

namespace throng {
namespace {

/// For a match to start, and for everything to be over after its end and the last fault's.
constexpr Duration kPatience = 90s;
/// The server's limit, and a reading's interval.
constexpr Duration kTooLateToReturn = 5500ms;
/// Samples fall evenly on all parts of a tick, or ages would depend on the players' phases. This is
/// the golden section of a tick.
constexpr Duration kPhaseStep = 10301us;

Conditions without_delay(Conditions conditions, bool remove) {
    conditions.delay = remove ? 0s : conditions.delay;
    return conditions;
}

Reading read_link(Host& host) {
    return {.wire_bytes_sent = host.wire_bytes_sent,
            .upload_queueing = host.uplink.take_queueing_delay(),
            .download_queueing = host.downlink.take_queueing_delay()};
}

}  // namespace

Run::Run(Scenario scenario, uint64_t seed, const LatencyMatrix* matrix)
    : scenario_(std::move(scenario)),
      network_(seed),
      server_(network_, without_delay(scenario_.server, matrix != nullptr),
              {.match_players = static_cast<int>(scenario_.players.size()),
               .match_bots = scenario_.bots,
               .match_seconds = scenario_.match_seconds,
               .crowd_agents = scenario_.crowd_agents,
               .crowd_model = scenario_.crowd_model}),
      recording_{.seed = seed, .hosts = {{"server", server_.host().conditions}}} {
    scenario_.newcomer = without_delay(scenario_.newcomer, matrix != nullptr);
    if (matrix != nullptr) {
        use_matrix(*matrix);
    }
    server_.start();
    for (const Conditions& conditions : scenario_.players) {
        add_player(without_delay(conditions, matrix != nullptr)).start();
    }
    for (const Fault& fault : scenario_.faults) {
        if (fault.at == 0s) {
            inject(fault);
        }
    }
    sample_tick();
}

void Run::play_for(Duration duration) {
    for (const TimePoint end = network_.now() + duration; network_.now() < end;) {
        network_.run_for(Recording::kReadingInterval);
        take_readings();
    }
}

Recording Run::finish(const std::function<void(Duration played)>& on_progress) {
    const auto deadline = [this] {
        const TimePoint end = match_start_.value_or(TimePoint()) + 1s * scenario_.match_seconds;
        return std::max(match_start_ ? end : TimePoint(), faults_over_) + kPatience;
    };
    while (!settled() && network_.now() < deadline()) {
        play_for(Recording::kReadingInterval);
        if (on_progress) {
            on_progress(network_.now().time_since_epoch());
        }
    }
    check_end();
    std::set<size_t> disturbed = healthy_.named();
    for (const SimulatedPlayer& player : players_) {
        if (player.host().conditions.follows_a_trace()) {
            disturbed.insert(player.host().number);
        }
    }
    movement_ages_.finish(disturbed, recording_);
    recording_.length = network_.now().time_since_epoch();
    recording_.trace_hash = network_.trace_hash();
    recording_.violations = violations_.list();
    return recording_;
}

SimulatedPlayer* Run::super_peer() {
    SimulatedPlayer* newest = nullptr;
    for (SimulatedPlayer& player : players_) {
        const Group* group = player.group();
        if (group != nullptr && group->is_super_peer() &&
            (newest == nullptr ||
             group->log().replica().epoch > newest->group()->log().replica().epoch)) {
            newest = &player;
        }
    }
    return newest;
}

SimulatedPlayer& Run::add_player(const Conditions& conditions) {
    const std::string name = fmt::format("player {}", players_.size() + 1);
    SimulatedPlayer& player = players_.emplace_back(network_, conditions, server_.login_for(name));
    recording_.hosts.push_back({name, conditions, recording_.hosts.front().readings.size()});
    player.on_group = [this, &player] { healthy_.on_group(player, network_.now()); };
    player.on_tick = [this, &player](const MatchView& view) {
        movement_ages_.on_tick(player, view, network_.now());
    };
    player.setup().on_removed = [this, &player](const std::string& reason) {
        if (cheats_.has_seen(CheatKind::TwoLogs) &&
            player.group()->oversight().footing() == Footing::Forked) {
            healthy_.on_cheat(player.host());
        }
        healthy_.on_removed(player, reason, network_.now());
    };
    player.setup().on_slow = [this, &player, name](const std::string& cause) {
        healthy_.on_warned(player, cause);
        recording_.warnings.push_back({network_.now().time_since_epoch(), name, cause});
    };
    player.setup().probe = probe_for(player);
    player.setup().watches_movement = scenario_.watches_movement;
    if (scenario_.records_replay) {
        player.setup().on_replay = [this, name](MatchId, const Bytes& replay) {
            if (recording_.replay.empty() && !cheats_.has_cheated(name)) {
                recording_.replay = replay;
            }
        };
    }
    return player;
}

MatchProbe Run::probe_for(const SimulatedPlayer& player) {
    return {
        .on_committed =
            [this, &player](const Roster& roster, const LogEntry& entry) {
                if (!cheats_.has_cheated(player.name()) && !cheats_.has_seen(CheatKind::TwoLogs)) {
                    one_log_.on_committed(roster, entry);
                }
                migration_.on_committed(roster.self(), entry, network_.now());
                movement_ages_.on_committed(player, entry, network_.now());
            },
        .on_restored =
            [this](const Roster& roster, const LogEntry& list) {
                if (recording_.cheats.empty()) {
                    one_log_.on_restored(roster, list);
                }
            },
        .on_super_peer =
            [this](const Roster& roster, PeerId super_peer, Epoch epoch) {
                one_super_peer_.on_super_peer(roster.match(), super_peer, epoch);
                if (!match_start_) {
                    on_match_start();
                }
            },
        .on_movement =
            [this, &player](const Roster& roster, PeerId from, const Movement& movement) {
                if (movement.bot != 0) {
                    return;
                }
                migration_.on_movement(roster.self(), from, network_.now());
                if (const Member* sender = roster.find(from)) {
                    movement_ages_.on_position(player, sender->voter.seat, movement.tick);
                }
                if (on_movement) {
                    on_movement(player, from, movement);
                }
            },
        .hushed =
            [](const MatchView& view) { return view.time > view.end - MatchTeamsChecker::kHush; },
        .on_end =
            [this, &player](const Roster& roster, const Match& match) {
                one_team_.on_end(roster, match);
                healthy_.on_finished(player);
            },
    };
}

void Run::on_match_start() {
    match_start_ = network_.now();
    for (const Fault& fault : scenario_.faults) {
        schedule(fault);
    }
    for (const Cheat& cheat : scenario_.cheats) {
        network_.events().add(network_.now() + cheat.at, [this, cheat] { start_cheat(cheat); });
    }
}

// The victim, for a cheat that needs one, is the first other member.
void Run::start_cheat(const Cheat& cheat) {
    SimulatedPlayer* cheater =
        cheat.target == Target::SuperPeer ? super_peer() : &player(raw(cheat.target));
    if (cheater == nullptr || cheater->group() == nullptr) {
        return;
    }
    const Roster& roster = cheater->group()->roster();
    const Member& victim = roster.members.front().voter.peer != roster.self()
                               ? roster.members.front()
                               : roster.members.back();
    cheats_.on_started(*cheater, cheat, network_.now());
    healthy_.on_cheat(cheater->host());
    migration_.abandon();
    cheater->start_cheat(cheat.kind, cheat.strength, victim.voter.peer);
}

void Run::use_matrix(const LatencyMatrix& matrix) {
    const std::vector<size_t> rows = matrix.draw_hosts(
        1 + scenario_.players.size() + scenario_.faults.size(), network_.random());
    network_.set_distance([&matrix, rows](const Host& from, const Host& to) {
        return matrix.round_trip(rows[from.number], rows[to.number]) / 2;
    });
}

void Run::schedule(const Fault& fault) {
    if (fault.at > 0s) {
        faults_over_ = std::max(faults_over_, network_.now() + fault.at);
        network_.events().add(network_.now() + fault.at, [this, fault] { inject(fault); });
    }
}

void Run::inject(const Fault& fault) {
    const auto resolve = [this](Target target) -> std::optional<Process> {
        if (target == Target::Server) {
            return Process{server_};
        }
        SimulatedPlayer* found = target == Target::SuperPeer ? super_peer() : &player(raw(target));
        return found != nullptr ? std::optional(Process{server_, found}) : std::nullopt;
    };
    const auto target = fault.kind == FaultKind::Join
                            ? Process{server_, &add_player(scenario_.newcomer)}
                            : resolve(fault.target);
    const auto other = resolve(fault.kind == FaultKind::Block ? fault.other : Target::Server);
    if (!target || !other || !has_effect(fault, *target, *other) ||
        (fault.spares_the_last && is_last_in_match(target->player))) {
        return;
    }
    watch_migration(fault, target->player);
    healthy_.on_fault(fault, target->host(), other->host(), network_.now());
    corrupted_ = corrupted_ || fault.kind == FaultKind::Desync;
    const Task heal = apply_fault(fault, *target, *other, network_.now());
    const auto lasts = heal ? fault.lasts : 0s;
    recording_.faults.push_back({network_.now().time_since_epoch(), lasts, target->host().number,
                                 describe_fault(fault, *target, *other)});
    log::debug("fault for {}: {}", lasts ? fmt::format("{:g} s", in_seconds(*lasts)) : "ever",
               recording_.faults.back().description);
    if (heal && fault.kind != FaultKind::Calendar) {
        // The others take a while to do without one that has gone.
        const bool departs = target->player != nullptr &&
                             (fault.kind == FaultKind::Crash || fault.kind == FaultKind::Quit);
        const Duration felt = departs ? ConnectionLimits().timeout : fault.lasts.value_or(24h);
        faults_felt_until_ = std::max(faults_felt_until_, network_.now() + felt);
    }
    if (heal && fault.lasts) {
        faults_over_ = std::max(faults_over_, network_.now() + *fault.lasts);
        network_.events().add(network_.now() + *fault.lasts, heal);
    }
}

bool Run::is_last_in_match(const SimulatedPlayer* leaving) const {
    return std::none_of(players_.begin(), players_.end(), [&](const SimulatedPlayer& other) {
        return &other != leaving && other.group() != nullptr && !other.runtime()->frozen() &&
               other.player()->participant().space() == Space::Action &&
               other.player()->participant().logged_in() &&
               !is_cut_off(other.host(), server_.host());
    });
}

void Run::watch_migration(const Fault& fault, const SimulatedPlayer* victim) {
    using enum FaultKind;
    const bool removes = fault.kind == Crash || fault.kind == Quit || fault.kind == Isolate ||
                         fault.kind == Freeze || fault.kind == SendErrors;
    if (!removes || victim == nullptr || victim != super_peer() ||
        fault.lasts.value_or(1h) < MigrationWatch::kWindow) {
        migration_.abandon();
        return;
    }
    std::set<PeerId> survivors;
    for (const SimulatedPlayer& player : players_) {
        if (&player != victim && player.group() != nullptr &&
            player.group()->roster().match() == victim->group()->roster().match() &&
            player.group()->log().super_peer() == victim->group()->roster().self()) {
            survivors.insert(player.group()->roster().self());
        }
    }
    migration_.on_lost(victim->group()->log().replica().epoch, std::move(survivors),
                       network_.now() >= faults_felt_until_, network_.now());
}

void Run::sample_tick() {
    movement_ages_.sample(players_, network_.now());
    uploads_.sample(players_, super_peer(), kTickLength);
    for (const SimulatedPlayer& player : players_) {
        joins_.sample(player, network_.now());
    }
    const int64_t next = network_.now().time_since_epoch() / kTickLength + 1;
    network_.events().add(TimePoint(next * kTickLength + next * kPhaseStep % kTickLength),
                          [this] { sample_tick(); });
}

void Run::take_readings() {
    migration_.tick(network_.now());
    cheats_.tick(players_, server_.store(), network_.now());
    const Server* server = server_.server();
    recording_.hosts.front().readings.emplace_back(read_link(server_.host())).activity =
        server != nullptr ? Activity::Playing : Activity::Down;
    if (server != nullptr) {
        check_bounded_queues("the server", server->endpoint(), violations_);
        recording_.relayed_by_server =
            std::max(recording_.relayed_by_server, server->relayed_bytes());
    }
    for (SimulatedPlayer& player : players_) {
        recording_.hosts[player.host().number].readings.push_back(read(player));
        if (player.player() == nullptr) {
            continue;
        }
        check_bounded_queues(player.name(), player.player()->endpoint(), violations_);
        if (player.group() != nullptr) {
            matches_[player.name()].insert(player.group()->roster().match());
        } else if (is_shut_out(player)) {
            shut_out_.insert(player.name());
        }
        // A bot exits when it is done. One that could not log in is started again, as by its user.
        if (const auto ending = player.ending()) {
            player.stop(Exit::Clean);
            if (!*ending) {
                player.start();
            }
        }
    }
}

Reading Run::read(const SimulatedPlayer& player) const {
    Reading reading = read_link(player.host());
    if (player.player() == nullptr) {
        return reading;
    }
    reading.bytes_by_channel = player.player()->endpoint().uplink().bytes_by_channel();
    constexpr std::array kBySpace{Activity::Offline, Activity::Social, Activity::Limbo,
                                  Activity::Playing};
    reading.activity = kBySpace[raw(player.player()->participant().space())];
    const Group* group = player.group();
    if (group == nullptr) {
        return reading;
    }
    reading.activity = group->is_super_peer() ? Activity::SuperPeer : reading.activity;
    Duration total = 0s;
    for (const SimulatedPlayer& other : players_) {
        const Connection* connection =
            other.group() != nullptr ? group->mesh().connection(other.group()->roster().self())
                                     : nullptr;
        if (connection != nullptr) {
            reading.routes[other.host().number] =
                group->mesh().route_to(other.group()->roster().self());
            total += connection->quality().round_trip;
        }
    }
    if (!reading.routes.empty()) {
        reading.round_trip = total / reading.routes.size();
    }
    return reading;
}

bool Run::settled() const {
    const bool anyone_finished =
        std::any_of(players_.begin(), players_.end(),
                    [](const auto& player) { return player.outcome().has_value(); });
    return anyone_finished && network_.now() > faults_over_ &&
           std::all_of(players_.begin(), players_.end(), [](const SimulatedPlayer& player) {
               return player.player() == nullptr ||
                      player.player()->participant().space() == Space::Social;
           });
}

bool Run::had_calm() const {
    return match_start_ &&
           faults_over_ + kCalmPhase <= *match_start_ + 1s * scenario_.match_seconds;
}

void Run::check_end() {
    RunEnd end{.match_started = match_start_.has_value(),
               .server_up = server_.server() != nullptr,
               .every_line_too_thin = true,
               .capacity = scenario_.players.size()};
    for (const SimulatedPlayer& player : players_) {
        const auto& outcome = recording_.hosts[player.host().number].outcome = player.outcome();
        end.every_line_too_thin = end.every_line_too_thin && healthy_.was_told_of_its_line(player);
        if (cheats_.has_cheated(player.name())) {
            continue;
        }
        check_results_once(
            server_.store(), player.name(),
            matches_.contains(player.name()) ? matches_.at(player.name()) : std::set<MatchId>(),
            outcome, violations_);
        if (outcome && outcome->completed) {
            end.completed.push_back(*outcome);
            if (*server_.store().match_status(outcome->match) == MatchStatus::Recorded) {
                const std::vector<uint32_t>& score = outcome->result.score;
                end.result_recorded = recording_.completed = true;
                recording_.drawn = score.front() == score.back();
            }
        } else if (should_have_finished(player)) {
            end.unfinished.push_back(player.name());
        }
    }
    cheats_.check(server_.store(), violations_);
    check_equal_crowds(end.completed, corrupted_ || cheats_.has_seen(CheatKind::TwoLogs),
                       violations_);
    check_convergence(end, violations_);
    if (had_calm() && recording_.cheats.empty() && healthy_.warned().empty()) {
        one_team_.check(violations_);
    }
}

bool Run::is_shut_out(const SimulatedPlayer& player) const {
    const auto is_full = [this](const SimulatedPlayer& other) {
        return other.group() != nullptr &&
               other.group()->roster().members.size() >= scenario_.players.size();
    };
    return match_start_ && player.player()->participant().space() == Space::Social &&
           network_.now() > *match_start_ + 1s * scenario_.match_seconds - kTooLateToReturn &&
           std::any_of(players_.begin(), players_.end(), is_full);
}

bool Run::should_have_finished(const SimulatedPlayer& player) const {
    const bool running =
        (player.player() != nullptr || player.outcome()) && matches_.contains(player.name());
    return had_calm() && running && !shut_out_.contains(player.name()) &&
           !is_cut_off(player.host(), server_.host()) && !healthy_.was_told_of_its_line(player) &&
           !healthy_.warned().contains(player.host().number);
}

}  // namespace throng
