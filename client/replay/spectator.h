// Fetches a running match's footage from the server, and plays it.
#pragma once

#include "client/replay/replay_player.h"

namespace throng {

class Spectator {
public:
    Spectator(Runtime& runtime, ServerLink& server, MatchId match, CrowdSetup crowd);

    void receive(const wire::Footage& footage);
    /// Another takes its place when the footage comes from another player.
    ReplayPlayer& replay_player() { return *replay_player_; }

private:
    void ask();

    Runtime& runtime_;
    ServerLink& server_;
    MatchId match_;
    CrowdSetup crowd_;
    uint32_t take_ = 0;
    uint32_t received_ = 0;
    std::optional<ReplayPlayer> replay_player_;
    Timer timer_;
};

}  // namespace throng
