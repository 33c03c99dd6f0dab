// A logged-in client, as the parts of the server see it.
#pragma once

#include "protocol/lobby/social_view.h"
#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"
#include "protocol/transport/connection.h"
#include "server/store/store.h"

namespace throng {

class HostedGroup;

struct Client {
    Connection& connection;
    AccountId account;
    std::string name;
    PublicKey signing_key;
    std::vector<Address> local_addresses;
    RateLimit relay_limit;

    /// Each costs a look-up in the store. A profile keeps up to 64.
    RateLimit result_limit{1, 64};

    /// Null in the social space. Kept by the group.
    HostedGroup* group = nullptr;
    PeerId peer{};

    void send(Channel channel, const wire::ToClient& message) const {
        // A client that does not read is disconnected by its connection's queue limit.
        std::ignore = connection.send(channel, serialise(message));
    }

    void send_removed(MatchId match, PeerId member, const std::string& reason) const {
        wire::ToClient message;
        message.mutable_removed()->set_match(raw(match));
        message.mutable_removed()->set_peer(raw(member));
        message.mutable_removed()->set_reason(reason);
        send(Channel::Reliable, message);
    }

    /// Where the server sees the client.
    const Address& address() const { return std::get<Address>(connection.paths().active()); }
};

inline void write_record(const Account& account, wire::Record& record) {
    record.set_matches_played(account.matches_played);
    record.set_matches_won(account.matches_won);
    record.set_points(account.points);
}

}  // namespace throng
