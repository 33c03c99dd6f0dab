// What the harness measures during one run, for its summary and its report.
#pragma once

#include <map>

#include "client/outcome.h"
#include "tools/harness/checks/violations.h"
#include "tools/harness/scenario.h"

namespace throng {

enum class Activity { Down, Offline, Social, Limbo, Playing, SuperPeer };

/// One host at one moment.
struct Reading {
    Activity activity = Activity::Down;
    uint64_t wire_bytes_sent = 0;
    std::optional<Duration> round_trip;    ///< The mean over its peers.
    std::map<size_t, std::string> routes;  ///< By the other host's number.
};

struct InjectedFault {
    Duration at{};  ///< All times here are from the start of the run.
    std::optional<Duration> lasts;
    size_t host = 0;
    std::string description;
};

/// The times are from the cheat's start, and empty for what has not happened.
struct CheatFate {
    CheatKind kind{};
    std::string player;
    std::optional<Duration> reported;
    std::optional<Duration> replaced;  ///< As the super-peer.
    std::optional<Duration> expelled;
};

struct Recording {
    static constexpr Duration kReadingInterval = 250ms;

    struct HostRecord {
        std::string name;
        Conditions conditions;
        size_t first_reading = 0;  ///< A host that joins late misses the ones before.
        std::vector<Reading> readings;
        std::optional<MatchOutcome> outcome;
    };

    uint64_t seed = 0;
    uint64_t trace_hash = 0;
    Duration length{};
    bool completed = false;  ///< A result was recorded.
    std::vector<Violation> violations;
    std::vector<HostRecord> hosts;  ///< The server comes first.
    std::vector<InjectedFault> faults;
    uint64_t relayed_by_server = 0;
    std::vector<CheatFate> cheats;
    std::map<std::string, int> reports_of_honest;  ///< By charge.
    Bytes replay;  ///< Of the first honest player to finish, if the scenario asks for one.

    /// From each loss of the super-peer until all the others had applied an entry of a new one.
    std::vector<Duration> resume_times;
    /// Around each of those, the longest wait of one survivor for another's next movement.
    std::vector<Duration> movement_gaps;
};

}  // namespace throng
