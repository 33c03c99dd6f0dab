// The ways in which a simulated player can play false. docs/security.md describes each.
#pragma once

#include <array>

#include "shared/ids.h"

namespace throng {

enum class CheatKind {
    Speed,
    Bursts,
    FastClock,
    Teleport,
    Turns,
    LagSwitch,
    // Those from here on are lies, which need no detector.
    TwoPositions,
    ForgedCapture,
    FalseSamples,
    TwoLogs,
    Censor,
    Exclude,
    FalseResult
};
inline constexpr std::array kCheatNames{
    "speed",      "bursts",        "fast-clock",     "teleport",      "turns",
    "lag-switch", "two-positions", "forged-capture", "false-samples", "two-logs",
    "censor",     "exclude",       "false-result"};

constexpr bool is_lie(CheatKind kind) {
    return kind >= CheatKind::TwoPositions;
}

/// A factor for the first three and for turns, metres for a teleport, and seconds for a lag switch.
struct StrengthRange {
    double least;
    double usual;
    double most;
};

constexpr StrengthRange strength_range(CheatKind kind) {
    constexpr std::array<StrengthRange, 6> kRanges{
        {{1, 1.3, 3}, {1, 1.5, 3}, {1, 1.3, 3}, {1, 20, 100}, {1, 10, 100}, {0.1, 1, 4}}};
    return kRanges.at(raw(kind));
}

}  // namespace throng
