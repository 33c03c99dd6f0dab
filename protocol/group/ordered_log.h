// The one sequence of events that all members of a group agree on. A super-peer puts them in
// order, and an entry commits once a majority of the voters holds it. The rules are Raft's, with
// the server's rulings added for when no majority is left.
#pragma once

#include "protocol/group/election.h"
#include "protocol/group/outbox.h"
#include "protocol/group/sequencer.h"
#include "protocol/group/subscription.h"
#include "shared/runtime/timer.h"

namespace throng {

namespace wire {
class Append;
class Heartbeat;
}  // namespace wire

class OrderedLog {
public:
    /// With a `log_signer`, entries are signed, and the super-peer's are checked before they are
    /// held.
    OrderedLog(Runtime& runtime, LogHost& host, MatchId match, PeerId self, LogPace pace,
               LogSigner* log_signer = nullptr);

    /// Who should have the log, and should vote while reachable.
    void set_members(const std::vector<Voter>& members);
    /// The first ruling starts the log. Older ones than the current are ignored.
    void obey(const Ruling& ruling);
    /// Asks for votes at once, for a member that the others expect to become the super-peer.
    void stand() { election_.stand_now(); }

    /// The event commits exactly once, after our earlier ones, if we remain a member.
    Result<void> propose(ByteView event);
    /// For the super-peer: adds an event that is simply lost if it falls before the commit.
    Result<void> announce(ByteView event);
    /// For the super-peer: steps down in favour of another voter, if that one is up to date.
    void hand_over(PeerId successor);

    /// Offers the super-peer another member's event.
    void pass_on(const LogEntry& proposal);
    /// Neither follows `peer` nor votes for it for that long. That may be this member itself.
    void bar(PeerId peer, Duration duration);

    /// For a member without a log, which would rather start from a checkpoint.
    struct Start {
        bool asks_for_checkpoint = false;
        bool takes_whole_log = true;
    };
    void set_start(Start start) { start_ = start; }
    bool is_fetching_checkpoint() const {
        return !start_.asks_for_checkpoint && !start_.takes_whole_log;
    }
    /// Starts at a committed list of voters, while the log is still empty.
    void start_at(LogEntry list, std::map<PeerId, uint32_t> last_serials);
    /// Drops the entries before a committed list of voters.
    void forget_before(LogIndex index) { replica_.chain.forget_before(index); }

    void receive(PeerId from, ByteView message);
    void on_connected(PeerId peer);
    /// `peer` has said goodbye, so there is no need to wait for it.
    void on_departed(PeerId peer);

    const Replica& replica() const { return replica_; }
    /// Null if all our events have committed.
    const LogEntry* oldest_proposal() const { return outbox_.oldest(); }
    std::optional<PeerId> super_peer() const { return super_peer_; }
    std::optional<Duration> time() const { return replica_.clock.at(replica_.runtime.now()); }
    /// Whether the log has started and, as far as we can tell, nothing can commit.
    bool stalled() const;
    /// The highest index that we know to have committed, whether or not we hold it.
    LogIndex known_committed() const;
    /// The same, as far as another follower bears the super-peer out. Only this shows that we are
    /// the ones who are behind.
    LogIndex confirmed_committed() const {
        return std::min(known_committed(), std::max(held_by_another_, replica_.committed));
    }
    /// Another follower has shown a seal of that index.
    void on_seal_shown(LogIndex index) { held_by_another_ = std::max(held_by_another_, index); }
    /// Whether what we lack next is older than all that the super-peer has, by its own word.
    bool is_behind_history() const {
        return super_peer_ && replica_.held > 0 && replica_.held < super_peer_starts_at_;
    }
    /// How long our oldest event has waited to commit. A game should propose less as this grows.
    Duration proposal_delay() const { return outbox_.delay(replica_.runtime.now()); }
    /// How old the latest entry was when we applied it.
    Duration commit_delay() const { return commit_delay_; }
    /// For the super-peer: whether it should announce only what it must.
    bool is_backlogged() const { return sequencer_ && sequencer_->is_backlogged(); }

private:
    void dispatch(PeerId from, const wire::LogMessage& message);
    void receive_append(PeerId from, const wire::Append& append);
    void receive_heartbeat(const wire::Heartbeat& heartbeat);
    void send_held(PeerId to, bool at_once);
    void keep_up();

    void enter_epoch(Epoch epoch);
    void follow(PeerId super_peer);
    void take_office(const std::map<PeerId, LogIndex>& shared);
    void lose_super_peer();
    Duration patience() const;

    void commit_through(LogIndex index);
    void flush_soon();
    void flush();
    void send_proposals();
    void tick();

    Replica replica_;
    std::vector<Voter> members_;
    Election election_;
    Outbox outbox_;
    LogFeeds feeds_{replica_};
    std::optional<Subscription> subscription_;
    std::optional<Sequencer> sequencer_;
    std::optional<PeerId> super_peer_;
    std::pair<Epoch, PeerId> announced_{};  ///< The last super-peer that the host was told of.
    std::optional<Epoch> resigned_in_;  ///< What its super-peer has sent before may still arrive.
    Start start_;
    LogIndex held_by_another_ = 0;
    LogIndex super_peer_starts_at_ = 0;
    Duration slowdown_{};  ///< The super-peer's; see Sequencer.
    Duration commit_delay_{};
    TimePoint heard_ = kLongAgo;
    TimePoint answered_ = kLongAgo;
    TimePoint flushed_ = kLongAgo;
    TimePoint last_announcement_ = kLongAgo;
    Timer flush_timer_;
    Timer tick_timer_;
};

}  // namespace throng
