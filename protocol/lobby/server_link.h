// A client's logged-in connection to its server. It checks the server's key before the password
// leaves, and once a login has worked it reconnects by itself for as long as it lives.
#pragma once

#include "protocol/transport/endpoint.h"

namespace throng {

namespace wire {
class Login;
class ToClient;
class ToServer;
}  // namespace wire

struct LoginDetails {
    std::string server_name;  ///< As the user gave it, for messages.
    std::vector<Address> server_addresses;
    /// The master's key, from an earlier visit or from the user. Empty: trust the first one seen.
    std::optional<PublicKey> pinned_key;
    std::string name;
    /// Asked once the server has proven its key, and before anything is sent to it. This is the
    /// moment to store a key for pinning; an error ends the login.
    std::function<Result<std::string>(const PublicKey& server_key)> password;
    bool register_if_new = true;
};

class ServerLink final : private ConnectionListener {
public:
    class Listener {
    public:
        virtual ~Listener() = default;

        virtual void complete_login(wire::Login& login) = 0;
        /// A Welcome comes first, after every login.
        virtual void on_server_message(const wire::ToClient& message) = 0;
        virtual void on_server_relay(const RelayFrame& frame) = 0;
        /// Unless `final`, the link is already trying again.
        virtual void on_server_lost(const Disconnect& reason, bool final) = 0;
    };

    ServerLink(Runtime& runtime, Endpoint& endpoint, LoginDetails details, Listener& listener);
    ServerLink(const ServerLink&) = delete;
    ServerLink& operator=(const ServerLink&) = delete;
    ~ServerLink() override;

    /// Dropped while we are not logged in.
    void send(Channel channel, const wire::ToServer& message);
    void relay(const RelayFrame& frame);

    bool logged_in() const { return logged_in_; }
    /// Known from the first contact on.
    const PublicKey& authority() const { return *details_.pinned_key; }
    /// Follows the server's calendar, so that a wrong local date cannot fail peers' certificates.
    WallTime server_time() const;

private:
    void on_ready(Connection& connection) override;
    void on_message(Connection& connection, ByteView message) override;
    void on_relay_frame(Connection& connection, const RelayFrame& frame) override;
    void on_closed(Connection& connection, const Disconnect& reason) override;

    void dial();
    std::optional<Disconnect> vet(const Credentials& credentials) const;
    void lose(const Disconnect& reason);

    Runtime& runtime_;
    Endpoint& endpoint_;
    LoginDetails details_;
    Listener& listener_;
    Dial* dial_ = nullptr;
    Connection* connection_ = nullptr;
    bool logged_in_ = false;
    bool ever_logged_in_ = false;
    int first_login_attempts_ = 0;
    std::chrono::seconds calendar_offset_{};
    Timer redial_timer_;
};

}  // namespace throng
