// A simulated player that runs the shipped code, but changes what that sends and hears. It has the
// player's keys, as a real one would.
#pragma once

#include "client/match/match.h"
#include "tools/harness/cheats/driver.h"

namespace throng {

class Liar {
public:
    /// A lag switch of `driver` works on the wire too.
    explicit Liar(const Driver& driver) : driver_(driver) {}

    /// `group` must be the one that the player is in whenever the others are called.
    void attach(Group& group);
    Group& group() const { return *group_; }
    /// `victim` is for those that have one.
    void start(CheatKind kind, const Match& match, PeerId victim);

    void on_sample(event::Sample& sample);
    void on_result(MatchResult& result) const;

private:
    bool send(PeerId peer, Topic topic, Bytes& message);
    bool hear(PeerId peer, Topic topic, Bytes& message) const;
    bool hold_or_release(PeerId peer, const Bytes& update);
    void shift_position(Bytes& message) const;
    void forge_capture(wire::Append& append) const;
    void show_other_log(wire::Append& append);
    /// Whether `peer` is in the half of the others that gets the other story.
    bool is_deceived(PeerId peer) const;

    const Driver& driver_;
    Group* group_ = nullptr;
    const Match* match_ = nullptr;
    std::optional<CheatKind> kind_;
    PeerId victim_{};
    std::map<PeerId, std::vector<Bytes>> held_;
    LogIndex fork_ = 0;
    std::optional<LogChain> other_log_;
};

}  // namespace throng
