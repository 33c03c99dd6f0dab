#include "tools/cheat/dataset.h"

#include "tools/harness/random_scenario.h"
#include "tools/harness/run.h"

namespace throng {
namespace {

constexpr int kPlayers = 5;
constexpr int kCheaters = 2;
constexpr int kSeconds = 40;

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

/// One player's updates as another got them.
struct Stream {
    std::vector<cheat::Sighting> sightings;
    std::vector<std::pair<Tick, uint32_t>> ticks_and_lives;
};

void cut(const Stream& stream, const Driver& driver, WindowLabel label, const WindowTaker& take) {
    const cheat::WindowCutter::Sink sink = [&](const cheat::Window& window) {
        const auto index_at = [&](double time) {
            return std::partition_point(stream.sightings.begin(), stream.sightings.end(),
                                        [&](const auto& seen) { return seen.time < time; }) -
                   stream.sightings.begin();
        };
        const size_t first = index_at(window.sightings.front().time);
        const size_t last = std::min(first + window.sightings.size(), stream.sightings.size()) - 1;
        label.acted = driver.effect_between(stream.ticks_and_lives[first].first,
                                            stream.ticks_and_lives[last].first) >= 1;
        take(window, label);
    };
    cheat::WindowCutter cutter;
    uint32_t life = 0;
    for (size_t i = 0; i < stream.sightings.size(); ++i) {
        if (stream.ticks_and_lives[i].second > life) {
            life = stream.ticks_and_lives[i].second;
            cutter.finish(sink);
        }
        if (stream.ticks_and_lives[i].second == life) {
            cutter.add(stream.sightings[i], sink);
        }
    }
    cutter.finish(sink);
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
    std::map<std::pair<int, size_t>, Stream> streams;
    run.on_movement = [&](const SimulatedPlayer& receiver, PeerId from, const Movement& movement) {
        for (int sender = 1; sender <= kPlayers; ++sender) {
            const Group* group = run.player(sender).group();
            if (group != nullptr && group->roster().self() == from) {
                Stream& stream = streams[{sender, receiver.host().number}];
                stream.sightings.push_back(
                    {in_seconds(receiver.runtime()->now().time_since_epoch()),
                     movement.tank.position.x, movement.tank.position.y});
                stream.ticks_and_lives.emplace_back(movement.tick, movement.life);
            }
        }
    };
    run.play_for(1s * kSeconds);
    for (const auto& [pair, stream] : streams) {
        const size_t sender = pair.first - 1;
        const WindowLabel label =
            sender < scenario.cheats.size()
                ? WindowLabel{scenario.cheats[sender].kind, scenario.cheats[sender].strength}
                : WindowLabel();
        cut(stream, run.player(pair.first).driver(), label, take);
    }
    census.faults += scenario.faults.size();
    for (int player = 1; player <= kPlayers; ++player) {
        SimulatedPlayer& one = run.player(player);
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

}  // namespace throng
