// A logged-in client, as the parts of the server see it.
#pragma once

#include <set>

#include "protocol/lobby/social_view.h"
#include "protocol/schema/messages.h"
#include "protocol/transport/connection.h"
#include "server/master/master.pb.h"

namespace throng {

class HostedGroup;

struct Client {
    Connection& connection;
    AccountId account;
    std::string name;
    wire::Lease lease;
    PublicKey signing_key;
    std::vector<Address> local_addresses;

    /// As the master last gave them. Only the master changes an account.
    wire::Record record;
    std::set<AccountId> muted;

    /// Each costs a look-up in the store. A profile keeps up to 64.
    RateLimit result_limit{1, 64};

    /// Null in the social space. Kept by the group.
    HostedGroup* group = nullptr;
    PeerId peer{};

    /// Where the server has last seen it in the other address family.
    std::optional<Address> other_address{};

    void send(Channel channel, const wire::ToClient& message) const {
        send(channel, serialise(message));
    }
    void send(Channel channel, ByteView message) const {
        // A client that does not read is disconnected by its connection's queue limit.
        std::ignore = connection.send(channel, message);
    }
    void tell(const wire::SocialEvent& event) const;
    void notify(const std::string& notice) const;
    void send_removed(MatchId match, PeerId member, const std::string& reason) const;
    /// Takes the master's word, and tells the client what has changed.
    void update(const wire::Account& stored);

    /// Of the wire protocol. Clients of different versions cannot play together.
    uint16_t version() const { return connection.version(); }
    /// Refuses, naming both versions, unless `what` has this client's.
    Result<void> check_version(const std::string& what, uint16_t other) const;
    /// Where the server sees the client.
    const Address& address() const { return std::get<Address>(connection.paths().active()); }
};

}  // namespace throng
