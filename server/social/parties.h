// Players who stay together: they are matched once all have queued, and into one team.
#pragma once

#include "server/services.h"

namespace throng {

class Parties {
public:
    explicit Parties(Services& services) : services_(services) {}

    Result<void> invite(const Client& inviter, const std::string& name);
    Result<void> join(Client& client, const std::string& inviter_name);
    void leave(const Client& client);

    /// Its party with the leader first, or the client alone.
    std::vector<Client*> with(const Client& client) const;

private:
    using Party = std::shared_ptr<std::vector<Client*>>;

    Result<void> check_room(const Client& leader) const;
    static void announce(const std::vector<Client*>& members);

    Services& services_;
    std::map<AccountId, Party> parties_;
    /// By who has invited whom.
    std::map<std::pair<AccountId, AccountId>, TimePoint> invitations_;
};

}  // namespace throng
