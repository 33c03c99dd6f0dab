// The super-peer's side of the ordered log: it puts events in order, seals them in batches, sends
// heartbeats, and keeps the list of voters in step with the roster.
#pragma once

#include "protocol/group/followers.h"
#include "protocol/group/intake.h"
#include "protocol/group/log_feeds.h"

namespace throng {

namespace wire {
class Held;
}

class Sequencer {
public:
    /// Where the upload allows it.
    static constexpr Duration kHeartbeatInterval = 60ms;
    static constexpr Duration kSlowestHeartbeat = 500ms;
    /// A voter that is silent for this long stops being one until it has caught up again.
    static constexpr Duration kSilenceUntilDropped = 5s;

    /// Opens the epoch with a list of voters, which also lets earlier entries commit. `shared` is
    /// how much of the log each member is known to have.
    Sequencer(Replica& replica, LogFeeds& feeds, const std::vector<Voter>& members,
              const std::map<PeerId, LogIndex>& shared);

    void set_members(const std::vector<Voter>& members);

    /// See Intake.
    void accept(const LogEntry& proposal) { intake_.add(proposal); }
    void announce(ByteView event);
    void receive(PeerId from, const wire::Held& held);

    /// Logs and seals what waits, and sends it on. False if there was nothing new.
    bool flush();
    /// Tells the followers what has committed, unless they have only just heard from us.
    void announce_commit();
    /// Sends heartbeats, and updates the voters and the tree. True if there is something to flush.
    bool tick();

    /// Sends `successor` the rest of the log and asks it to stand. False if it is too far behind,
    /// or too much is uncommitted for its upload.
    bool hand_over(PeerId successor);

    /// Tells the followers that they need not wait for another heartbeat.
    void resign();

    /// The highest index of this epoch that a majority holds, or zero.
    LogIndex held_by_majority() const;
    LogIndex sealed() const { return sealed_; }
    const Followers& followers() const { return followers_; }
    /// How much longer than usual it takes between heartbeats and batches, for lack of upload.
    Duration slowdown() const { return slowdown_; }
    /// Whether a majority is so far behind that proposals have to wait.
    bool is_backlogged() const;

private:
    void append(LogEntry entry);
    void admit_proposals();
    void seal();
    void list_voters(const std::vector<Voter>& voters);
    void send_heartbeat(PeerId peer, Followers::Follower& follower);
    void adapt_pace();
    bool update_voters();
    bool is_checkpoint_due() const;

    Replica& replica_;
    LogFeeds& feeds_;
    std::vector<Voter> members_;
    Followers followers_{replica_};
    Intake intake_{replica_};
    LogIndex opening_ = 0;
    LogIndex sealed_ = 0;
    LogIndex flushed_ = 0;
    Duration slowdown_{};
    TimePoint checkpoint_wanted_ = kLongAgo;
    TimePoint listed_;
};

}  // namespace throng
