// Named rooms whose members play a match with their own settings. One starts when it is full, or
// when its owner says so, and is then gone.
#pragma once

#include "security/digest.h"
#include "server/groups/matches.h"
#include "server/social/parties.h"

namespace throng {

class Lobbies {
public:
    static constexpr size_t kMaxListed = 100;

    Lobbies(Services& services, Matches& matches, const Parties& parties)
        : services_(services), matches_(matches), parties_(parties) {}

    Result<void> enter(Client& client, const wire::LobbyEntry& entry);
    void leave(const Client& client);
    Result<void> start(const Client& owner);
    /// Those of its version, the fullest first.
    void list(const Client& client) const;

    bool has(const Client& client) const { return lobby_of_.contains(client.account); }
    size_t count() const { return lobbies_.size(); }

private:
    struct Lobby {
        std::string name;
        Digest password;  ///< Hashed, so that comparing it takes no telling time.
        bool has_password;
        wire::LobbySettings settings;  ///< With nothing missing.
        uint16_t version;              ///< Of the wire protocol, as its first member spoke it.
        std::vector<Client*> members;

        wire::LobbyState state(size_t most_names) const;
        void announce() const;
    };

    Result<wire::LobbySettings> completed(const wire::LobbySettings& settings) const;

    Services& services_;
    Matches& matches_;
    const Parties& parties_;
    std::map<std::string, Lobby> lobbies_;  ///< By folded name.
    std::map<AccountId, std::string> lobby_of_;
};

}  // namespace throng
