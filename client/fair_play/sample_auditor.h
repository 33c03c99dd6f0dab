// Holds the super-peer's samples against the movement that has come to us directly. Where the two
// differ, either the super-peer or the tank's host lies, and signed movement shows which.
#pragma once

#include "client/fair_play/movement_channel.h"
#include "client/fair_play/tracks.h"
#include "client/match/match_state.h"

namespace throng {

class SampleAuditor {
public:
    SampleAuditor(Runtime& runtime, Group& group, const MatchState& match_state,
                  MovementChannel& post)
        : runtime_(runtime), group_(group), match_state_(match_state), movement_channel_(post) {}

    /// From a tank's host, which may be this peer.
    void note(PeerId host, const Movement& movement);
    /// What another member has been sent, with its host's signature.
    void compare(PeerId host, const Movement& movement);
    /// After the match's state has applied it.
    void check(const LogEntry& entry, const event::Sample& sample);

    void tick();

private:
    /// How wrong the sample is about that tank, from a little under 0 to 1.
    double error_about(Seat seat, const LogEntry& entry, const event::Sample& sample);

    Runtime& runtime_;
    Group& group_;
    const MatchState& match_state_;
    MovementChannel& movement_channel_;
    Tracks tracks_;
    std::map<Seat, std::pair<PeerId, Millis>> hosted_since_;
    Epoch epoch_ = 0;
    std::map<Seat, double> errors_;  ///< In this epoch.
    TimePoint sampled_ = kLongAgo;
};

}  // namespace throng
