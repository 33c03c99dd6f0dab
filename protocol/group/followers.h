// What the super-peer knows of the other members: how much of the log each holds, when it was last
// heard, and from that who is fit to pass the log on.
#pragma once

#include "protocol/group/fan_out.h"
#include "protocol/group/replica.h"

namespace throng {

class Followers {
public:
    struct Follower {
        LogIndex held = 0;
        TimePoint heard;
        TimePoint progressed;  ///< Or had nothing to fetch, or got another feeder.
        TimePoint served;      ///< As `progressed`, but through all moves.
        TimePoint fed_directly_until = kLongAgo;
        LogIndex told_committed = 0;
        TimePoint last_heartbeat = kLongAgo;
        TimePoint last_prompt_heartbeat = kLongAgo;
        TimePoint slow_until = kLongAgo;
        TimePoint moved;
        FanOut::Fitness fitness = FanOut::Fitness::Fit;
        std::optional<PeerId> failed_by;
    };

    explicit Followers(const Replica& replica) : replica_(replica), tree_(replica.self) {}

    void set_members(const std::vector<Voter>& members);
    void on_held(PeerId peer, LogIndex index);
    /// Mends the tree. `interval` is that of the heartbeats.
    void review(Duration interval);

    std::map<PeerId, Follower>& all() { return followers_; }
    /// Null for one that is no member.
    const Follower* find(PeerId peer) const;
    PeerId feeder_of(PeerId peer) const;
    /// The age of the oldest entry that it lacks.
    Duration lag_of(PeerId peer) const;

    /// The highest index that a majority holds.
    LogIndex held_by_majority() const;
    /// How long ago a majority last answered.
    Duration out_of_touch_for() const;
    Duration slowest_round_trip() const;

private:
    /// True if the tree needs to change for it.
    bool examine(PeerId peer, Follower& follower, Duration interval);
    void lay_out();

    const Replica& replica_;
    std::map<PeerId, Follower> followers_;
    FanOut tree_;
    TimePoint laid_out_ = kLongAgo;
};

}  // namespace throng
