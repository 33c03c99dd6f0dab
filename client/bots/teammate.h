// The game's side of one tank's proxy, for bots and humans alike: it turns what the tank perceives
// into beliefs, and the team's beliefs into a Briefing. docs/teams.md lists those beliefs.
#pragma once

#include "client/match/view.h"
#include "proxy/team_agent.h"

namespace throng {

/// A tank's name in a team program.
std::string agent_name(Seat seat);

class Teammate {
public:
    const Briefing& confer(TeamProxy& proxy, const MatchView& view, bool may_speak);

private:
    Duration conferred_ = -1h;
    Briefing briefing_;
};

}  // namespace throng
