// Master and social server in one: takes connections, logs them in, and passes their messages to
// the social space and the matches.
#pragma once

#include "protocol/transport/endpoint.h"
#include "server/groups/matches.h"
#include "server/login_desk.h"
#include "server/social_space.h"

namespace throng {

class Server final : private ConnectionListener {
public:
    /// `store` must outlive the server, and is not to be used by others while a real one runs.
    static Result<std::unique_ptr<Server>> start(Runtime& runtime, const ServerSettings& settings,
                                                 const Identity& authority, Store& store);

    /// Tells every client that the server is stopping.
    ~Server() override;

    /// Out of the server and its matches, in which its certificates are revoked.
    void throw_out(AccountId account, const Disconnect& reason);

    const Client* find_online(AccountId account) const { return services_.find_online(account); }
    const Endpoint& endpoint() const { return *endpoint_; }
    uint64_t relayed_bytes() const { return relayed_bytes_; }

private:
    /// A connection, from before its login on.
    struct Visit {
        Connection* connection;
        TimePoint opened;
        RateLimit messages;
        bool login_seen = false;
        std::unique_ptr<Client> client{};
    };

    Server(Runtime& runtime, const ServerSettings& settings, const Identity& authority,
           Store& store, std::unique_ptr<Endpoint> endpoint, const std::vector<Bytes>& groups);

    void on_ready(Connection& /*connection*/) override {}
    void on_message(Connection& connection, ByteView bytes) override;
    void on_relay_frame(Connection& connection, const RelayFrame& frame) override;
    void on_closed(Connection& connection, const Disconnect& reason) override;

    void renew_certificate();
    void answer(Connection& connection);
    void begin_login(const std::shared_ptr<Visit>& visit, const wire::Login& login);
    void welcome(Visit& visit, const Account& account, const wire::Login& login);
    void dispatch(Client& client, const wire::ToServer& message);
    void dismiss(Connection& connection, const Disconnect& reason);
    void dismiss_idlers();

    std::unique_ptr<Endpoint> endpoint_;
    /// Only looked up, never walked in an order that matters: pointers differ between runs.
    std::map<const Connection*, std::shared_ptr<Visit>> visits_;
    std::deque<std::weak_ptr<Visit>> unnamed_;  ///< Not logged in yet, oldest first.
    Services services_;
    LoginDesk login_desk_;
    SocialSpace social_space_;
    Matches matches_;
    uint64_t relayed_bytes_ = 0;
    Timer certificate_timer_;
    Timer idler_timer_;
};

}  // namespace throng
