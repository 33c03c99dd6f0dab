// A client's logged-in connection to its server. Given masters, it picks a server from their
// directory. Once a login has worked it reconnects by itself for as long as it lives, and
// looks the names up again each time.
#pragma once

#include "protocol/lobby/address_probe.h"
#include "protocol/lobby/server_browser.h"
#include "shared/runtime/destinations.h"

namespace throng {

namespace wire {
class Login;
}

struct LoginDetails {
    /// HOST:PORT, or several with commas between them. It blocks while DNS answers.
    static Result<LoginDetails> for_server(Runtime& runtime, const std::string& server);
    /// To bind. With the server on this machine's loopback, so are all other players, and nothing
    /// needs to be open to the network.
    Address own_address() const;

    std::string server_name;                ///< As the user gave it, for messages.
    std::vector<Address> server_addresses;  ///< Of one server, or of any number of masters.
    /// The master's key, from an earlier visit or from the user. Empty: trust the first one seen.
    std::optional<PublicKey> pinned_key;
    std::string name;
    /// Asked once the server has proven its key, and before anything is sent to it. This is the
    /// moment to store a key for pinning; an error ends the login.
    std::function<Result<std::string>(const PublicKey& server_key)> password;
    bool register_if_new = true;
    std::string social;  ///< The name of a server in the directory. Empty: the best.
    /// Where `server_addresses` have come from. Empty if those are fixed.
    std::vector<Destination> destinations{};
    uint16_t version = kProtocolVersion;  ///< To speak with the server.
};

class ServerLink {
public:
    class Listener {
    public:
        virtual ~Listener() = default;

        /// One that names a match keeps the link from going to another server.
        virtual void complete_login(wire::Login& login) = 0;
        /// A Welcome comes first, after every login.
        virtual void on_server_message(const wire::ToClient& message) = 0;
        virtual void on_server_relay(const RelayFrame& frame) = 0;
        /// Unless `final`, the link is already trying again.
        virtual void on_server_lost(const Disconnect& reason, bool final) = 0;
    };

    ServerLink(Runtime& runtime, Endpoint& endpoint, LoginDetails details, Listener& listener);

    /// Dropped while we are not logged in.
    void send(Channel channel, const wire::ToServer& message);
    void relay(const RelayFrame& frame);

    /// A later call takes the place of one that has not been answered.
    void list_servers(const std::string& wanted, ServerBrowser::Done done);
    /// Logs out, and in there.
    void move_to(const std::vector<Address>& server);

    bool logged_in() const { return logged_in_; }
    /// Null unless we are logged in.
    Connection* connection() const { return logged_in_ ? call_.connection() : nullptr; }
    /// What signs the certificates of this server's matches. Known from the first login on.
    const PublicKey& authority() const { return authority_; }
    /// Follows the server's calendar, so that a wrong local date, or one that jumps, cannot fail
    /// peers' certificates. Known from the first login on.
    WallTime server_time() const {
        return call_.terms.server_calendar.value_or(SteadyCalendar()).at(runtime_.now());
    }

private:
    void dial();
    bool is_in_match() const;
    void follow_names();
    void follow_directory();
    void on_ready(const Certificate& certificate);
    void on_message(const wire::ToClient& message);
    void choose(const std::vector<ServerEntry>& servers);
    void lose(const Disconnect& reason);

    Runtime& runtime_;
    Endpoint& endpoint_;
    LoginDetails details_;
    Listener& listener_;
    ServerCall call_;
    std::vector<Address> server_;  ///< Empty until the directory has given one.
    bool server_is_named_;         ///< `server_` are the addresses of the user's names.
    std::string listed_name_;      ///< In the directory, of the server that last welcomed us.
    bool has_masters_ = false;
    DestinationResolver resolver_;
    AddressProbe probe_;
    std::optional<ServerBrowser> choosing_;
    std::optional<ServerBrowser> listing_;
    PublicKey authority_{};
    std::string ticket_;
    bool logged_in_ = false;
    bool ever_logged_in_ = false;
    int first_login_attempts_ = 0;
    Timer redial_timer_;
};

}  // namespace throng
