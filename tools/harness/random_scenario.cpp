#include "tools/harness/random_scenario.h"

namespace throng {
namespace {

constexpr int kStormSeconds = 20;
/// From this length on, a storm ends with a late join and a return.
constexpr Duration kLongStorm = 60s;
/// Calendars are drawn apart, and slow machines not at all.
constexpr size_t kCommonFaultKinds = raw(FaultKind::Hiccup) + 1;

/// A generator that leaves `random` as it is, so that a further kind of draw changes only the seeds
/// in which it comes up.
Random branch_of(Random random) {
    return Random(random.next());
}

Conditions draw_conditions(Random& random) {
    Conditions drawn{
        .delay = random.between(2ms, 50ms),
        .jitter = random.chance(0.6) ? random.between(0ms, 15ms) : 0ms,
        .loss = random.chance(0.5) ? random.uniform(0, 0.04) : 0,
        .burst = random.chance(0.5) ? random.uniform(1, 5) : 1,
        .duplication = random.chance(0.3) ? random.uniform(0, 0.05) : 0,
        .reordering = random.chance(0.3) ? random.uniform(0, 0.1) : 0,
        .upload_kbit = random.chance(0.2) ? random.between(128, 2000) : 0,
        .queue_bytes = size_t{1024} * random.between(4, 32),
        .mtu = random.chance(0.3) ? 1280U : 1500U,
        .nat = static_cast<NatType>(random.below(kNatNames.size())),
        .ip = random.chance(0.7) ? IpVersions::V4 : static_cast<IpVersions>(random.between(1, 2)),
        .drift_ppm = random.between(-2000, 2000),
    };
    drawn.site = random.chance(0.15) ? 1 : 0;
    return drawn;
}

Fault draw_fault(Random& random, int players, Duration storm) {
    const auto any_player = [&] { return static_cast<Target>(random.between(1, players)); };
    Fault fault{.kind = static_cast<FaultKind>(random.below(kCommonFaultKinds)),
                .at = random.between(500ms, storm - 1s),
                .target = random.chance(0.4) ? Target::SuperPeer : any_player(),
                .other = random.chance(0.3) ? Target::Server : any_player(),
                .direction = random.chance(0.5) ? Direction::Both
                                                : static_cast<Direction>(random.between(1, 2)),
                .loss = random.uniform(0.1, 0.6)};
    const Duration longest =
        random.chance(0.5) ? std::min<Duration>(3s, storm - fault.at) : storm - fault.at;
    fault.lasts = random.between(100ms, longest);
    using enum FaultKind;
    const bool departs = fault.kind == Crash || fault.kind == Quit;
    // Relays must carry a link that stays blocked.
    const bool may_stay = departs || (fault.kind == Block && fault.other != Target::Server);
    if (fault.kind != Rebind && fault.kind != Desync && random.chance(0.15)) {
        fault.target = Target::Server;
    } else if (may_stay && random.chance(departs ? 0.4 : 0.3)) {
        fault.lasts.reset();
    }
    fault.spares_the_last = departs && fault.target != Target::Server;
    return fault;
}

void draw_scarcity(Random random, Scenario& scenario) {
    const int least_kbit = std::max(256, 32 * static_cast<int>(scenario.players.size()));
    const int most_kbit = least_kbit << random.below(3);
    const bool thin_uploads = random.chance(0.25);
    const bool slow_downloads = random.chance(0.2);
    const bool deep_buffers = random.chance(thin_uploads || slow_downloads ? 0.8 : 0.2);
    const auto limit = [&](Conditions& line) {
        if (thin_uploads) {
            line.upload_kbit = random.between(least_kbit, most_kbit);
        }
        if (slow_downloads && random.chance(0.6)) {
            line.download_kbit = random.between(least_kbit, most_kbit);
        }
        if (deep_buffers) {
            line.queue_bytes = size_t{16 * 1024} << random.below(5);
        }
    };
    limit(scenario.newcomer);
    std::for_each(scenario.players.begin(), scenario.players.end(), limit);
}

void draw_calendar_jumps(Random& random, Duration storm, Scenario& scenario) {
    for (int count = random.chance(0.25) ? random.between(1, 2) : 0; count > 0; --count) {
        const auto players = static_cast<int>(scenario.players.size());
        Fault fault{.kind = FaultKind::Calendar,
                    .at = random.between(500ms, storm - 1s),
                    .target = random.chance(0.35) ? Target::Server
                                                  : static_cast<Target>(random.between(1, players)),
                    .jump = 1h * random.between(1, 24)};
        fault.jump *= random.chance(0.5) ? 1 : -1;
        if (random.chance(0.3)) {
            fault.lasts = random.between(100ms, storm - fault.at);
        }
        scenario.faults.push_back(fault);
    }
}

/// One player comes back, and perhaps a newcomer takes another's place, when the log is long.
void draw_late_joins(Random& random, Duration storm, Scenario& scenario) {
    const auto leaving = [&](FaultKind kind) {
        return Fault{.kind = kind,
                     .at = random.between(storm * 2 / 3, storm - 10s),
                     .target = static_cast<Target>(1 + random.below(scenario.players.size())),
                     .spares_the_last = true};
    };
    Fault returns = leaving(random.chance(0.5) ? FaultKind::Crash : FaultKind::Quit);
    returns.lasts = random.between(1s, 10s);
    scenario.faults.push_back(returns);
    if (random.chance(0.7)) {
        const Fault quits = leaving(FaultKind::Quit);
        scenario.faults.push_back(quits);
        scenario.faults.push_back(
            {.kind = FaultKind::Join, .at = quits.at + random.between(1s, 10s)});
    }
}

}  // namespace

Scenario draw_hosts(Random& random, std::optional<int> players) {
    Random length = branch_of(random);
    int drawn = random.chance(0.05) ? random.between(9, 16) : random.between(2, 8);
    Scenario scenario{.match_seconds = kStormSeconds + static_cast<int>(in_seconds(kCalmPhase)),
                      .crowd_agents = 128};
    // Long matches have few players, or they would take most of a sweep's time.
    if (length.chance(0.04)) {
        scenario.match_seconds = length.between(120, 360);
        drawn = length.between(2, 4);
    }
    scenario.newcomer = draw_conditions(random);
    for (int player = 0; player < players.value_or(drawn); ++player) {
        scenario.players.push_back(draw_conditions(random));
    }
    // Some of these lines are too thin to reach everyone, so someone has to carry the others.
    scenario.players[random.below(scenario.players.size())].upload_kbit = 0;
    scenario.bots = random.chance(0.5) ? random.between(1, 4) : 0;
    draw_scarcity(branch_of(random), scenario);
    return scenario;
}

Result<void> draw_faults(Random& random, Scenario& scenario) {
    const Duration storm = 1s * scenario.match_seconds - kCalmPhase;
    if (storm < 5s) {
        return bad_input(
            "random faults need match_seconds of {:g} or more, to leave time for a calm",
            in_seconds(kCalmPhase + 5s));
    }
    const auto players = static_cast<int>(scenario.players.size());
    for (int count = random.between(2, 8); count > 0; --count) {
        scenario.faults.push_back(draw_fault(random, players, storm));
    }
    draw_calendar_jumps(random, storm, scenario);
    if (storm >= kLongStorm) {
        draw_late_joins(random, storm, scenario);
    }
    return {};
}

}  // namespace throng
