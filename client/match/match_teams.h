// Gives each of this peer's tanks a team proxy, and connects both teams' squads to the match.
#pragma once

#include "client/bots/teammate.h"
#include "client/match/lineup.h"
#include "protocol/group/group.h"
#include "proxy/squad/squad.h"

namespace throng {

class MatchTeams final : private Squad::Host {
public:
    /// `program` is the text of a valid team program. Without one, our tanks get no proxies.
    MatchTeams(Runtime& runtime, Group& group, const std::string& program);

    void set_lineup(const Lineup& lineup, LogIndex index);
    void deliver(PeerId author, ByteView entry);
    void receive(PeerId from, ByteView message);

    /// Fills in the briefing of a view from one of our seats. If `may_speak`, it also tells the
    /// team what that tank has noticed.
    void brief(MatchView& view, bool may_speak);

    /// Null unless the tank is ours and its team has formed.
    const Proxy* proxy_of(Seat seat) const { return find(seat); }

private:
    const Roster& roster() const override { return group_.roster(); }
    bool propose_sealed(ByteView entry) override;
    void send_to_squad(PeerId peer, ByteView message) override;
    TeamAgent& agent_of(const std::string& /*member*/) override { return listener_; }

    Proxy* find(Seat seat) const;

    Group& group_;
    /// Tanks read their proxies at every tick, and so need no news.
    TeamAgent listener_;
    std::vector<std::unique_ptr<Squad>> squads_;
    std::map<Seat, Teammate> teammates_;
};

}  // namespace throng
