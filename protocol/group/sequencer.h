// The super-peer's side of the ordered log: it puts events in order, copies them to the other
// members, finds what a majority holds, and keeps the list of voters in step with the roster.
#pragma once

#include <map>

#include "protocol/group/replica.h"
#include "shared/rate_limit.h"

namespace throng {

namespace wire {
class Held;
}

class Sequencer {
public:
    static constexpr Duration kHeartbeatInterval = 60ms;
    /// A voter that is silent for this long stops being one until it has caught up again.
    static constexpr Duration kSilenceUntilDropped = 5s;

    /// Opens the epoch with a list of voters, which also lets earlier entries commit.
    Sequencer(Replica& replica, const std::vector<Voter>& members);

    void set_members(const std::vector<Voter>& members);
    void on_connected(PeerId peer);

    /// Takes an author's own events in their order and once each; others are ignored.
    void accept(const LogEntry& proposal);
    void announce(ByteView event);
    void receive(PeerId from, const wire::Held& held);

    /// Sends each follower what it lacks. False if nobody lacked anything.
    bool flush();
    /// Sends heartbeats and updates the voters. True if there is something to flush.
    bool tick();

    /// Sends `successor` the rest of the log and asks it to stand. False if it is too far behind.
    bool hand_over(PeerId successor);

    /// The highest index of this epoch that a majority holds, or zero.
    LogIndex held_by_majority() const;
    /// How long ago a majority last answered.
    Duration out_of_touch_for() const;
    Duration slowest_round_trip() const;

private:
    struct Follower {
        LogIndex held = 0;
        LogIndex sent = 0;
        LogIndex resumed_at = 0;  ///< Where the current attempt began.
        LogIndex told_committed = 0;
        uint32_t attempt = 0;
        bool probed = false;  ///< Whether this attempt has sent an Append, if only an empty one.
        TimePoint heard;
        TimePoint progressed;
        TimePoint last_heartbeat = kLongAgo;

        void resume_at(LogIndex index);
    };

    void append(LogEntry entry);
    void list_voters(const std::vector<Voter>& voters);
    bool send_entries(PeerId peer, Follower& follower);
    void send_heartbeat(PeerId peer, Follower& follower);
    bool update_voters();

    Replica& replica_;
    std::vector<Voter> members_;
    std::map<PeerId, Follower> followers_;
    std::map<PeerId, RateLimit> authors_;
};

}  // namespace throng
