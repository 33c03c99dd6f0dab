// What the parts of a social server share.
#pragma once

#include <map>

#include "server/account_lease.h"
#include "server/client.h"
#include "server/scene_store.h"
#include "server/settings.h"
#include "shared/runtime/steady_calendar.h"
#include "shared/text.h"

namespace throng {

struct Services {
    /// So many players may share an address before they slow each other down.
    static constexpr double kPlayersPerAddress = 8;

    Runtime& runtime;
    ServerSettings settings;
    const Identity& identity;  ///< It signs the certificates and decrees of its matches.
    AccountLease& account_lease;
    SteadyCalendar calendar{runtime.wall_time(), runtime.now()};
    SceneStore scenes{settings.scenes};
    std::map<AccountId, Client*> online{};
    std::map<std::string, Client*> by_folded_name{};
    bool draining = false;
    uint64_t matches_recorded = 0;

    /// They outlast a login, so logging in again gains nothing.
    struct PlayerLimit {
        PlayerLimit(double per_second, double burst)
            : by_account(per_second, burst),
              by_address(per_second * kPlayersPerAddress, burst * kPlayersPerAddress) {}

        bool allow(const Client& client, TimePoint now, double cost = 1) {
            return by_account.allow(client.account, now, cost) &&
                   by_address.allow(client.address().subscriber(), now, cost);
        }

        KeyedRateLimit<AccountId> by_account;
        KeyedRateLimit<Address::Host> by_address;
    };
    PlayerLimit relay_limit{settings.relay_bytes_per_second, 2 * settings.relay_bytes_per_second};

    /// For peers' certificates: clients that logged in before and after a jump must agree on it.
    WallTime steady_time() const { return calendar.at(runtime.now()); }

    Client* find_online(AccountId account) const {
        const auto found = online.find(account);
        return found != online.end() ? found->second : nullptr;
    }
    /// Another player than `asker`, on this server.
    Result<Client*> find_other(const Client& asker, const std::string& name) const {
        const auto found = by_folded_name.find(fold_case(name));
        if (found == by_folded_name.end() || found->second == &asker) {
            return bad_input("no other player named '{}' is on this server",
                             printable(name.substr(0, 32)));
        }
        return found->second;
    }
};

}  // namespace throng
