// What the harness plays: the hosts, their networks, and what goes wrong when.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "shared/result.h"
#include "tools/harness/cheats/cheat.h"
#include "tools/harness/network/conditions.h"

namespace throng {

class TomlTable;

enum class FaultKind {
    Crash,
    Quit,
    Join,
    Block,
    Isolate,
    Rebind,
    Loss,
    SendErrors,
    Stall,
    Freeze,
    Desync,
    Hiccup,
    Calendar,
    Slow
};
inline constexpr std::array kFaultNames{"crash",  "quit",   "join",        "block", "isolate",
                                        "rebind", "loss",   "send-errors", "stall", "freeze",
                                        "desync", "hiccup", "calendar",    "slow"};

/// A player by its number from 1, or one of these two.
enum class Target : int { SuperPeer = -1, Server = 0 };

enum class Direction { Both, Out, In };
inline constexpr std::array kDirectionNames{"both", "out", "in"};

struct Fault {
    FaultKind kind{};
    Duration at{};  ///< From the start of the match. Zero: before anyone connects.
    /// Until it heals, or until a process that has crashed or quit starts again. Empty: never.
    std::optional<Duration> lasts;
    Target target{};
    Target other{};  ///< For a block.
    Direction direction = Direction::Both;
    double loss = 0.3;
    std::chrono::seconds jump{};  ///< Of a calendar.
    int factor = 100;             ///< How many times longer a slow machine's jobs take.
    /// Skips the fault if no other player could keep the match going.
    bool spares_the_last = false;
};

struct Cheat {
    CheatKind kind{};
    Duration at{};  ///< From the start of the match. It goes on until the end.
    Target target{};
    double strength = 1;  ///< See strength_range().
};

struct Scenario {
    int match_seconds = 30;
    int crowd_agents = 256;
    int bots = 0;
    uint32_t crowd_model = 0;
    Conditions server{.delay = 5ms, .ip = IpVersions::Both};
    Conditions newcomer;  ///< For players who come with a join.
    std::vector<Conditions> players;
    std::vector<Fault> faults;
    std::vector<Cheat> cheats;
    bool watches_movement = true;
    bool records_replay = false;

    /// `players` replaces the number in the file.
    static Result<Scenario> load(const std::filesystem::path& path, std::optional<int> players);
    /// Traces are looked for from `folder`.
    static Result<Scenario> read(TomlTable& file, std::optional<int> players,
                                 const std::filesystem::path& folder = {});
    /// A calm network with round trips of 40 ms.
    static Scenario calm(int players);
};

}  // namespace throng
