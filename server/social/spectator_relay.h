// Spectators. They are no members of a match: one of its players sends the server its footage, and
// any number fetch that from here. So they have no vote, see no player's address, and cost the
// players the same however many they are. A program reads the footage of its own protocol version
// and of older ones.
#pragma once

#include "server/groups/matches.h"

namespace throng {

class SpectatorRelay {
public:
    static constexpr size_t kMostBytesOfMatch = size_t{96} << 20;
    static constexpr size_t kMostBytes = size_t{256} << 20;

    SpectatorRelay(Services& services, Matches& matches);

    void list(const Client& client) const;
    void show(const Client& spectator, const wire::FootageRequest& request);
    void take(const Client& player, const wire::Footage& footage);

    size_t bytes() const { return bytes_; }

private:
    struct Stream {
        uint16_t version = 0;
        uint32_t take = 0;
        AccountId source{};
        std::map<AccountId, int> turns;  ///< How often each has been asked.
        std::string footage;
        bool ended = false;
        TimePoint watched;
        TimePoint fed = kLongAgo;
    };

    /// Null for a match that `spectator` cannot watch.
    Stream* stream_for(const Client& spectator, MatchId match);
    void tick();
    void change_source(MatchId match, Stream& stream);
    void order(MatchId match, AccountId source, uint32_t take) const;

    Services& services_;
    Matches& matches_;
    std::map<MatchId, Stream> streams_;
    uint32_t takes_;
    size_t bytes_ = 0;
    Timer timer_;
};

}  // namespace throng
