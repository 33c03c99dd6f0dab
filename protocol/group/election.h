// Choosing a super-peer when there is none. The best-connected voter stands first, and a voter
// backs only a candidate whose log is at least as complete as its own.
//
// Each candidacy starts as a trial that binds nobody. So a member that is cut off, or merely
// unlucky with its heartbeats, cannot unseat a super-peer that the others still hear.
#pragma once

#include <set>

#include "protocol/group/replica.h"

namespace throng {

namespace wire {
class Candidacy;
class Vote;
}  // namespace wire

class Election {
public:
    struct Callbacks {
        /// Moves the log to a new epoch without a super-peer.
        std::function<void(Epoch)> enter_epoch;
        /// With how much of our log each backer has, by its own word.
        std::function<void(const std::map<PeerId, LogIndex>&)> on_won;
    };

    Election(Replica& replica, Callbacks callbacks)
        : replica_(replica), callbacks_(std::move(callbacks)) {}

    /// Begins to wait for our turn to stand. `fallen` is the super-peer that went quiet.
    void open(std::optional<PeerId> fallen);
    /// There is a super-peer.
    void close();
    /// Stands without a trial, because the super-peer has asked us to.
    void stand_now();

    void tick();

    /// `content` is whether we have heard from a super-peer lately.
    void receive(PeerId from, Epoch epoch, const wire::Candidacy& candidacy, bool content);
    void receive(PeerId from, const wire::Vote& vote);

private:
    struct Campaign {
        bool trial;
        Epoch epoch;  ///< That our Candidacy messages carry.
        std::set<PeerId> backers;
        TimePoint deadline;
        TimePoint next_ask;
        bool has_asked = false;
        bool has_rival = false;  ///< In the same epoch, and we have precedence.
    };

    /// The time that a majority takes to answer.
    Duration round_time() const;
    Duration random_wait(Duration most) const;
    /// How long a candidate with less of the log than ours is left to try.
    Duration wait_for_stale_candidate() const;
    /// Gives another candidate time to win.
    void make_way();
    void stand(bool trial);
    void canvass();
    void send_vote(PeerId to, bool trial, Epoch epoch, bool unasked) const;
    void count_votes();

    Replica& replica_;
    Callbacks callbacks_;
    std::optional<TimePoint> our_turn_;
    std::optional<Campaign> campaign_;
    std::pair<Epoch, PeerId> last_vote_{};
    std::set<PeerId> yielded_to_;
    Epoch made_way_in_ = 0;
    std::map<PeerId, TimePoint> offers_;  ///< Trial votes that have come unasked.
    std::map<PeerId, LogIndex> shared_;
    size_t failures_ = 0;
};

}  // namespace throng
