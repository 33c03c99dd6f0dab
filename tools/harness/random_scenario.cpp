#include "tools/harness/random_scenario.h"

namespace throng {
namespace {

constexpr int kStormSeconds = 20;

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
    Fault fault{.kind = static_cast<FaultKind>(random.below(kFaultNames.size())),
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

}  // namespace

Scenario draw_hosts(Random& random, std::optional<int> players) {
    const int drawn = random.chance(0.05) ? random.between(9, 16) : random.between(2, 8);
    Scenario scenario{.match_seconds = kStormSeconds + static_cast<int>(in_seconds(kCalmPhase)),
                      .crowd_agents = 128};
    scenario.newcomer = draw_conditions(random);
    for (int player = 0; player < players.value_or(drawn); ++player) {
        scenario.players.push_back(draw_conditions(random));
    }
    // Someone has to be able to carry the others.
    scenario.players[random.below(scenario.players.size())].upload_kbit = 0;
    scenario.bots = random.chance(0.5) ? random.between(1, 4) : 0;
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
    return {};
}

}  // namespace throng
