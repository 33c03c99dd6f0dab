// All that players do between matches. It holds each request against the limits, and hands it to
// the part that it is for.
#pragma once

#include "server/social/chat.h"
#include "server/social/lobbies.h"
#include "server/social/matchmaker.h"
#include "server/social/spectator_relay.h"
#include "server/social/trades.h"

namespace throng {

class SocialService {
public:
    SocialService(Services& services, Matches& matches);

    void receive(Client& client, const wire::ToServer& message);
    void leave(Client& client);
    /// Its account has changed at the master.
    void refresh(AccountId account) { trades_.refresh(account); }
    void report(Readings& readings) const;

private:
    Result<void> serve(Client& client, const wire::SocialRequest& request);
    Result<void> allow(const Client& client, bool is_heard);
    void send_leaderboard(const Client& client);

    Services& services_;
    Services::PlayerLimit requests_{5, 20};
    Services::PlayerLimit lines_{2, 8};  ///< All that another player gets to read.
    SocialSpace space_;
    Parties parties_;
    Chat chat_;
    Matchmaker matchmaker_;
    Lobbies lobbies_;
    Trades trades_;
    SpectatorRelay spectator_relay_;
    std::pair<wire::SocialEvent, TimePoint> leaderboard_{{}, kLongAgo};
};

}  // namespace throng
