#include "protocol/lobby/server_link.h"

#include "protocol/lobby/limits.h"
#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"

namespace throng {
namespace {

constexpr Duration kRedialDelay = 500ms;
constexpr Duration kBusyDelay = 2s;
constexpr int kMaxFirstLoginAttempts = 4;

/// Whether trying again, unchanged, may work.
bool is_passing(DisconnectCode code) {
    using enum DisconnectCode;
    return code == TimedOut || code == Unreachable || code == QueueFull || code == ServerBusy ||
           code == ServerStopping || code == ServerFault;
}

}  // namespace

ServerLink::ServerLink(Runtime& runtime, Endpoint& endpoint, LoginDetails details,
                       Listener& listener)
    : runtime_(runtime),
      endpoint_(endpoint),
      details_(std::move(details)),
      listener_(listener),
      redial_timer_(runtime, [this] { dial(); }) {
    redial_timer_.start_soon();
}

ServerLink::~ServerLink() {
    if (dial_ != nullptr) {
        dial_->cancel();
    }
    if (connection_ != nullptr) {
        connection_->close({DisconnectCode::Left, "the player logged out"});
    }
}

void ServerLink::send(Channel channel, const wire::ToServer& message) {
    if (logged_in_) {
        // A full queue closes the connection, and the next login restores what matters.
        std::ignore = connection_->send(channel, serialise(message));
    }
}

void ServerLink::relay(const RelayFrame& frame) {
    if (logged_in_) {
        connection_->relay(frame);
    }
}

WallTime ServerLink::server_time() const {
    return runtime_.wall_time() + calendar_offset_;
}

void ServerLink::dial() {
    dial_ = &endpoint_.dial({
        .paths = {details_.server_addresses.begin(), details_.server_addresses.end()},
        .limits = {.timeout = kServerTimeout},
        .vet = [this](const Credentials& credentials) { return vet(credentials); },
        .on_answer =
            [this](Connection& connection) {
                dial_ = nullptr;
                connection_ = &connection;
                connection.set_listener(*this);
            },
        .on_failure =
            [this](const Disconnect& reason) {
                dial_ = nullptr;
                lose(reason);
            },
    });
}

std::optional<Disconnect> ServerLink::vet(const Credentials& credentials) const {
    const auto& certificate = credentials.certificate;
    if (!certificate || certificate->role != Certificate::Role::Server) {
        return Disconnect{DisconnectCode::BadCertificate, "what answered is not a Throng server"};
    }
    const PublicKey expected = details_.pinned_key.value_or(certificate->issuer);
    const auto verdict = certificate->check(expected, server_time());
    if (verdict == Certificate::Verdict::Foreign) {
        return Disconnect{DisconnectCode::ServerKeyChanged,
                          fmt::format("its key has changed from {} to {}, so someone may be "
                                      "impersonating it, unless you mistyped the first; if its "
                                      "operator confirms the new key, pass that with --server-key",
                                      to_hex(expected), to_hex(certificate->issuer))};
    }
    if (verdict != Certificate::Verdict::Valid) {
        const bool expired = verdict == Certificate::Verdict::Expired;
        return Disconnect{DisconnectCode::BadCertificate,
                          fmt::format("its certificate {}{}", describe(verdict),
                                      expired ? "; check the date on both computers" : "")};
    }
    return std::nullopt;
}

void ServerLink::on_ready(Connection& connection) {
    details_.pinned_key = connection.credentials().certificate->issuer;
    const auto password = details_.password(*details_.pinned_key);
    if (!password) {
        const Disconnect reason{DisconnectCode::BadLogin, password.error().message};
        connection.close({DisconnectCode::Left, "the player gave up logging in"});
        on_closed(connection, reason);
        return;
    }
    wire::ToServer message;
    wire::Login& login = *message.mutable_login();
    login.set_name(details_.name);
    login.set_password(*password);
    login.set_register_if_new(details_.register_if_new);
    login.set_signing_key(string_of(endpoint_.identity().signing_key()));
    for (const Address& address : endpoint_.socket().local_addresses()) {
        if (!address.is_loopback() && login.local_addresses_size() < int{kMaxLocalAddresses}) {
            login.add_local_addresses(string_of(address.encode()));
        }
    }
    listener_.complete_login(login);
    std::ignore = connection.send(Channel::Reliable, serialise(message));
}

void ServerLink::on_message(Connection& /*connection*/, ByteView message) {
    const auto parsed = parse<wire::ToClient>(message);
    if (parsed && parsed->has_welcome()) {
        logged_in_ = true;
        ever_logged_in_ = true;
        const int64_t time =
            std::clamp<int64_t>(parsed->welcome().unix_time(), 0, int64_t{1} << 40);
        calendar_offset_ = from_unix_seconds(time) - runtime_.wall_time();
    }
    if (parsed && logged_in_) {
        listener_.on_server_message(*parsed);
    }
}

void ServerLink::on_relay_frame(Connection& /*connection*/, const RelayFrame& frame) {
    listener_.on_server_relay(frame);
}

void ServerLink::on_closed(Connection& /*connection*/, const Disconnect& reason) {
    connection_ = nullptr;
    logged_in_ = false;
    lose(reason);
}

void ServerLink::lose(const Disconnect& reason) {
    const bool unreachable = reason.code == DisconnectCode::Unreachable;
    // Someone who is waiting to get in should hear at once that nothing is there.
    const bool patient =
        ever_logged_in_ || (!unreachable && ++first_login_attempts_ < kMaxFirstLoginAttempts);
    const bool again = patient && is_passing(reason.code);
    if (again) {
        const bool busy =
            reason.code == DisconnectCode::ServerBusy || reason.code == DisconnectCode::ServerFault;
        redial_timer_.start(busy ? kBusyDelay : kRedialDelay);
    }
    const std::string sentence =
        unreachable ? fmt::format(
                          "cannot reach the server {}: {}; check the address and that the "
                          "server is running",
                          details_.server_name, reason.sentence)
                    : fmt::format("server {}: {}", details_.server_name, reason.sentence);
    listener_.on_server_lost({reason.code, sentence}, !again);
}

}  // namespace throng
