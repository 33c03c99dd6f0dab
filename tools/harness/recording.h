// What the harness measures during one run, for its summary and its report.
#pragma once

#include <map>

#include "client/outcome.h"
#include "tools/harness/checks/violations.h"
#include "tools/harness/duration_histogram.h"
#include "tools/harness/scenario.h"

namespace throng {

enum class Activity { Down, Offline, Social, Limbo, Playing, SuperPeer };

/// One host at one moment.
struct Reading {
    Activity activity = Activity::Down;
    uint64_t wire_bytes_sent = 0;
    std::optional<Duration> round_trip;    ///< The mean over its peers.
    std::map<size_t, std::string> routes;  ///< By the other host's number.
    /// The longest wait in front of its access link since the reading before.
    Duration upload_queueing{};
    Duration download_queueing{};
    /// Of messages, since its process started.
    ChannelBytes bytes_by_channel{};
};

struct Removal {
    Duration at{};
    std::string player;
    std::string reason;
    bool healthy = false;  ///< See HealthyPlayersChecker.
};

/// What a player has been told holds it back.
struct SlownessWarning {
    Duration at{};
    std::string player;
    std::string cause;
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
        uint64_t bytes_sent_in_match = 0;  ///< Headers included.
        Duration time_in_match{};
        /// Of what it held of its nearest, and of those among them that no fault or trace touched.
        DurationHistogram movement_ages;
        DurationHistogram movement_ages_of_undisturbed;

        /// In seconds.
        double time_of(size_t reading) const {
            return in_seconds(kReadingInterval * (first_reading + reading + 1));
        }
        double upload_kbit() const {
            return time_in_match > 0s
                       ? static_cast<double>(bytes_sent_in_match) * 8e-3 / in_seconds(time_in_match)
                       : 0;
        }
    };

    uint64_t seed = 0;
    uint64_t trace_hash = 0;
    Duration length{};
    bool completed = false;  ///< A result was recorded.
    bool drawn = false;      ///< And its scores are equal.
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

    /// Those of the two lists above at which no earlier fault was still in force.
    std::vector<Duration> lone_resume_times;
    std::vector<Duration> lone_movement_gaps;
    std::vector<Duration> join_times;
    int unfinished_joins = 0;
    std::vector<Removal> removals;
    std::vector<SlownessWarning> warnings;
    /// What super-peers sent while in office, and the mean of the other players in the same time.
    double super_peer_bytes = 0;
    double mean_member_bytes = 0;
};

}  // namespace throng
