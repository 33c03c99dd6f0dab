// The queue. Those who dropped out of a match get their seats back first. The others start new
// matches, and only the rest fill gaps in running ones. Each protocol version is matched by
// itself.
#pragma once

#include "server/groups/matches.h"
#include "server/social/pairing.h"
#include "server/social/parties.h"

namespace throng {

/// Each entry is a party, or one player.
using Companies = std::vector<std::vector<Client*>>;

/// Seats them in their order, in even teams.
std::vector<Matches::Starter> line_up(const Companies& companies);

class Matchmaker {
public:
    Matchmaker(Services& services, Matches& matches, const Parties& parties);

    void set_queued(Client& client, bool queued);
    size_t waiting() const { return since_.size(); }

private:
    void tick();
    void fill_gaps(bool own_seats_only);
    /// How many are waiting, by version.
    std::map<uint16_t, uint32_t> count_waiting() const;
    void form_matches(uint16_t version);

    Services& services_;
    Matches& matches_;
    const Parties& parties_;
    std::vector<Client*> queue_;
    std::map<AccountId, TimePoint> since_;
    bool changed_ = false;
    bool untold_ = false;
    TimePoint matched_ = kLongAgo;
    TimePoint told_ = kLongAgo;
    Timer timer_;
};

}  // namespace throng
