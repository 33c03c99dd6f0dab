#include "tools/cheat/dataset.h"

#include "tools/cheat/rate_schedule.h"
#include "tools/harness/random_scenario.h"
#include "tools/harness/run.h"

namespace throng {
namespace {

constexpr int kPlayers = 5;
constexpr int kCheaters = 2;
constexpr int kSeconds = 40;
constexpr int kThinKbit = 512;
constexpr double kShareAtChangingRates = 0.4;

using enum CheatKind;
constexpr std::array<std::pair<CheatKind, double>, 23> kCheats{
    {{Speed, 1.05}, {Speed, 1.1},      {Speed, 1.15},     {Speed, 1.3},     {Speed, 2},
     {Speed, 3},    {Bursts, 1.05},    {Bursts, 1.15},    {Bursts, 1.3},    {Bursts, 2},
     {Bursts, 3},   {FastClock, 1.05}, {FastClock, 1.15}, {FastClock, 1.3}, {FastClock, 2},
     {Teleport, 5}, {Teleport, 10},    {Teleport, 20},    {Teleport, 50},   {Turns, 4},
     {Turns, 20},   {LagSwitch, 0.5},  {LagSwitch, 1.5}}};

Fault draw_mishap(Random& random) {
    using enum FaultKind;
    constexpr std::array kKinds{Hiccup, Hiccup, Hiccup, Freeze, Isolate, Loss, Block};
    const auto anyone = [&] { return static_cast<Target>(random.between(1, kPlayers)); };
    Fault fault{.kind = kKinds[random.below(kKinds.size())],
                .at = random.between(1s, 1s * kSeconds),
                .lasts = random.between(100ms, random.chance(0.7) ? 1000ms : 4000ms),
                .target = anyone(),
                .other = anyone(),
                .loss = random.uniform(0.1, 0.5)};
    *fault.lasts *= fault.kind == Loss || fault.kind == Block ? 5 : 1;
    return fault;
}

Scenario draw_scenario(const DataRecipe& recipe, Split split, int number, Random& random) {
    Scenario scenario = draw_hosts(random, kPlayers);
    scenario.match_seconds = kSeconds;
    scenario.bots = 0;
    scenario.crowd_agents = random.chance(0.25) ? 1000 : 0;
    scenario.watches_movement = false;
    for (Conditions& link : scenario.players) {
        if (random.chance(0.15)) {
            link.jitter = random.between(15ms, 60ms);
            link.loss = random.uniform(0, 0.1);
        }
        if (random.chance(0.1)) {
            link.upload_kbit = random.between(96, kThinKbit);
            link.queue_bytes = size_t{16 * 1024} << random.below(5);
        }
        if (random.chance(0.2)) {
            link.drift_ppm = random.between(-40000, 40000);
        }
    }
    for (int count = random.between(0, 5); count > 0; --count) {
        scenario.faults.push_back(draw_mishap(random));
    }
    std::vector<std::pair<CheatKind, double>> cheats(kCheats.begin(), kCheats.end());
    for (const CheatKind kind :
         split == Split::HeldOut ? std::vector<CheatKind>() : recipe.left_out) {
        std::erase_if(cheats, [kind](const auto& cheat) { return cheat.first == kind; });
    }
    for (int player = 0; player < kCheaters && !cheats.empty(); ++player) {
        const auto [kind, strength] = cheats[(number * kCheaters + player) % cheats.size()];
        scenario.cheats.push_back({kind, 1s, static_cast<Target>(player + 1), strength});
    }
    return scenario;
}

/// Of every four routes, two are for training.
void choose_habits(SimulatedPlayer& player, const DataRecipe& recipe, Split split, Random& random,
                   DataCensus& census) {
    constexpr std::array kTicksPerUpdate{1, 2, 2, 2, 3, 4, 6};
    player.driver().set_habits(
        {kTicksPerUpdate[random.below(kTicksPerUpdate.size())], random.chance(0.25)});
    const size_t first = split == Split::Training ? random.below(2) : raw(split) + 1;
    if (random.chance(0.6) && first < recipe.routes.size()) {
        const size_t route = first + 4 * random.below((recipe.routes.size() - first + 3) / 4);
        player.set_pilot(std::make_unique<RoutePilot>(recipe.routes[route], random.next()));
        ++census.on_routes;
    }
    ++census.players;
}

/// One player's updates as another got them, each with its time of arrival.
using Stream = std::vector<std::pair<Duration, Movement>>;

void vary_rate(Stream& stream, uint64_t seed) {
    std::map<Tick, bool> sent;
    for (const auto& [arrival, movement] : stream) {
        sent[movement.tick] = false;
    }
    RateSchedule schedule(seed);
    for (auto& [tick, kept] : sent) {
        kept = schedule.sends(tick);
    }
    std::erase_if(stream, [&](const auto& update) { return !sent.at(update.second.tick); });
}

/// The ticks of a window's first and last position.
std::pair<Tick, Tick> ticks_of(const cheat::Window& window, const Stream& stream, TimeBase times) {
    if (times == TimeBase::MatchClock) {
        return {from_seconds(window.sightings.front().time) / kTickLength,
                from_seconds(window.sightings.back().time) / kTickLength};
    }
    const auto is_earlier = [&](const auto& update) {
        return in_seconds(update.first) < window.sightings.front().time;
    };
    const size_t first =
        std::partition_point(stream.begin(), stream.end(), is_earlier) - stream.begin();
    const size_t last = std::min(first + window.sightings.size(), stream.size()) - 1;
    return {stream[first].second.tick, stream[last].second.tick};
}

void cut(const Stream& stream, const Driver& driver, WindowLabel label, const WindowTaker& take) {
    const cheat::WindowCutter::Sink sink = [&](const cheat::Window& window) {
        const auto [first, last] = ticks_of(window, stream, label.times);
        label.acted = driver.effect_between(first, last) >= 1;
        label.conduct = window.conduct;
        take(window, label);
    };
    cheat::WindowCutter by_arrival;
    cheat::ClockedTrack by_match_clock(kTankLimits);
    uint32_t life = 0;
    for (const auto& [arrival, movement] : stream) {
        if (movement.life > life) {
            life = movement.life;
            by_arrival.finish(sink);
            by_match_clock.finish(sink);
        }
        const Vec2 at = movement.tank.position;
        if (movement.life == life && label.times == TimeBase::Arrival) {
            by_arrival.add({in_seconds(arrival), at.x, at.y}, sink);
        } else if (movement.life == life) {
            by_match_clock.add({in_seconds(movement.tick * kTickLength), at.x, at.y},
                               movement.tank.velocity.length(), sink);
        }
    }
    by_arrival.finish(sink);
    by_match_clock.finish(sink);
}

void take_census(Run& run, DataCensus& census) {
    for (int player = 1; player <= kPlayers; ++player) {
        SimulatedPlayer& one = run.player(player);
        const Conditions& line = one.host().conditions;
        census.thin_lines += line.upload_kbit > 0 && line.upload_kbit <= kThinKbit ? 1 : 0;
        census.seconds_slowed += in_seconds(one.driver().ticks_slowed() * kTickLength);
        if (const Group* group = one.group()) {
            const Match& match = *one.player()->match();
            const TankState* tank = match.referee().find(match.view().seat);
            census.respawns += tank != nullptr ? tank->life - 1 : 0;
            for (const PeerId peer : group->mesh().connected_peers()) {
                census.relayed_links += group->mesh().route_to(peer) != "direct" ? 1 : 0;
            }
        }
    }
}

}  // namespace

bool WindowLabel::is_blatant() const {
    return acted &&
           (strength == 0 || cheat == Teleport || (cheat <= FastClock && strength >= 1.15));
}

void simulate_match(const DataRecipe& recipe, Split split, int number, const WindowTaker& take,
                    DataCensus& census) {
    Random random(Random(recipe.seed).next() + 3 * uint64_t{1} * number + raw(split));
    const Scenario scenario = draw_scenario(recipe, split, number, random);
    Run run(scenario, random.next());
    run.network().set_tracing(false);
    for (int player = 1; player <= kPlayers; ++player) {
        choose_habits(run.player(player), recipe, split, random, census);
    }
    // By the number and the peer id of the sender, and then of the receiver.
    std::map<std::tuple<int, PeerId, size_t, PeerId>, Stream> streams;
    run.on_movement = [&](const SimulatedPlayer& receiver, PeerId from, const Movement& movement) {
        for (int sender = 1; sender <= kPlayers; ++sender) {
            const Group* group = run.player(sender).group();
            if (group != nullptr && group->roster().self() == from) {
                streams[{sender, from, receiver.host().number, receiver.group()->roster().self()}]
                    .emplace_back(receiver.runtime()->now().time_since_epoch(), movement);
            }
        }
    };
    run.play_for(1s * kSeconds);
    for (auto& [ends, stream] : streams) {
        const int sender = std::get<0>(ends);
        WindowLabel label;
        if (sender <= std::ssize(scenario.cheats)) {
            label = {scenario.cheats[sender - 1].kind, scenario.cheats[sender - 1].strength};
        }
        ++census.streams;
        if (random.chance(kShareAtChangingRates)) {
            vary_rate(stream, random.next());
            ++census.streams_at_changing_rates;
        }
        for (const TimeBase times : {TimeBase::Arrival, TimeBase::MatchClock}) {
            label.times = times;
            cut(stream, run.player(sender).driver(), label, take);
        }
    }
    census.faults += scenario.faults.size();
    take_census(run, census);
}

}  // namespace throng
