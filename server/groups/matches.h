// All groups of a server, from their forming to the recording of their results.
#pragma once

#include "server/groups/hosted_group.h"
#include "shared/runtime/timer.h"

namespace throng {

class Matches {
public:
    /// How long after its planned end a match still waits for its result.
    static constexpr Duration kResultDeadline = 24h * 7;

    struct Starter {
        Client* client;
        int team;
    };

    explicit Matches(Services& services);

    /// Takes up the groups that were open when the server last ran.
    void resume(const std::vector<wire::StoredGroup>& stored);
    /// Without a `lobby`, it has the server's settings. All starters have one version.
    void form(const std::vector<Starter>& starters, const wire::LobbyState* lobby);
    /// A running match that `client` could join, and that suits. Null if there is none.
    HostedGroup* find_room(const Client& client,
                           const std::function<bool(HostedGroup&)>& suits) const;
    /// For spectators. The first is null for a match that they cannot watch.
    HostedGroup* find_on_show(MatchId match) const;
    std::vector<HostedGroup*> on_show(uint16_t newest_version, size_t most) const;

    /// Puts a client that is still playing back into its group, or tells it that it is out.
    void on_logged_in(Client& client, const wire::Login& login);
    void receive_result(const Client& client, const wire::SignedResult& signed_result);
    /// From every match that is still open, whether or not its client is connected.
    void expel(AccountId account, const std::string& reason);

    /// Those that are open, and have a player connected.
    size_t running() const;
    /// Whether the master has all that it should have of them.
    bool is_stored() const;

private:
    struct Entry {
        std::unique_ptr<HostedGroup> group;
        bool closing = false;  ///< The store is being written.
        std::optional<TimePoint> closed;
    };

    void tick();
    void settle(MatchId match, Entry& entry);
    void on_settled(MatchId match, bool recorded);
    /// Tells a player the match's fate, once it has one.
    void report_fate(MatchId match, AccountId account);

    Services& services_;
    std::map<MatchId, Entry> groups_;
    Timer timer_;
};

}  // namespace throng
