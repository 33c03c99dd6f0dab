// The detector's data: windows from simulated matches, as the peers in them received them.
#pragma once

#include "security/cheat/features.h"
#include "tools/cheat/route_pilot.h"
#include "tools/harness/cheats/cheat.h"

namespace throng {

/// They share no seed, route or network.
enum class Split { Training, Validation, HeldOut };

/// Which times a window has. Traces and replays have the first, and matches judge by the second.
enum class TimeBase { Arrival, MatchClock };

struct WindowLabel {
    std::optional<CheatKind> cheat;  ///< Of the window's player.
    double strength = 0;             ///< Zero for an operator's trace.
    /// Whether the cheat had an effect in this window; see Driver::effect_between().
    bool acted = false;
    TimeBase times = TimeBase::Arrival;
    cheat::Conduct conduct = cheat::Conduct::Unknown;  ///< As the window has it.

    /// What the detector is meant to find nearly always: 1.15 times the speed, and teleports.
    bool is_blatant() const;
    bool is_lawful() const { return conduct == cheat::Conduct::Lawful; }
};

struct Example {
    cheat::Features features;
    WindowLabel label;
};

struct DataRecipe {
    uint64_t seed = 1;
    std::vector<HumanRoute> routes;
    std::vector<CheatKind> left_out;  ///< Of training and validation.
};

/// What the matches have held, to show that they are no easy ones.
struct DataCensus {
    size_t players = 0;
    size_t on_routes = 0;
    size_t relayed_links = 0;
    size_t thin_lines = 0;
    size_t streams = 0;
    size_t streams_at_changing_rates = 0;
    size_t faults = 0;
    size_t respawns = 0;
    double seconds_slowed = 0;  ///< By swarms.
};

using WindowTaker = std::function<void(const cheat::Window&, const WindowLabel&)>;

/// Five players for 40 s, of whom two cheat. Each stream of updates gives windows by both times.
void simulate_match(const DataRecipe& recipe, Split split, int number, const WindowTaker& take,
                    DataCensus& census);

}  // namespace throng
