// How a match has gone so far, as a function of its log and nothing else. Peers and replays both
// run this.
#pragma once

#include "client/match/codec.h"
#include "client/match/lineup.h"
#include "protocol/lobby/participant.h"
#include "sim/arena/stimuli.h"

namespace throng {

/// The crowd that every peer makes of these settings.
Flock flock_for(const MatchSettings& settings);

/// The only thing that a super-peer may announce.
bool is_sample(ByteView event);

class MatchState {
public:
    explicit MatchState(const MatchSettings& settings)
        : length_(settings.length), referee_(settings.length), lineup_(settings.bots) {}

    /// Gives the event back, unless the entry lists voters or its author had no right to it.
    std::optional<LoggedEvent> apply(const LogEntry& entry);

    /// For checkpoints. Replays store this, so the layout is fixed.
    void save(ByteWriter& writer) const;
    /// False, with nothing changed, if it is no state of a match.
    bool load(ByteReader& reader);

    const Referee& referee() const { return referee_; }
    const Lineup& lineup() const { return lineup_; }
    /// How far the samples so far take the crowd.
    uint32_t crowd_steps() const {
        return crowd_steps_at(std::min(referee_.time(), referee_.end()));
    }
    /// `last` is the entry that has ended it.
    MatchResult result(const LogEntry& last) const;

private:
    /// Lets no tank get farther than it could have driven, whoever may be lying about it.
    event::Sample within_reach(event::Sample sample, Millis time);

    Millis length_;
    Referee referee_;
    Lineup lineup_;
    std::map<Seat, Millis> driven_until_;  ///< When each tank would have got to where it is.
};

}  // namespace throng
