#include "protocol/lobby/server_link.h"

#include "protocol/lobby/limits.h"
#include "protocol/schema/lobby.pb.h"
#include "shared/log.h"
#include "shared/text.h"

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

Result<LoginDetails> LoginDetails::for_server(Runtime& runtime, const std::string& server) {
    const auto hosts = resolve_destinations(runtime, server);
    THRONG_TRY(hosts);
    return LoginDetails{
        .server_name = server, .server_addresses = addresses_of(*hosts), .destinations = *hosts};
}

Address LoginDetails::own_address() const {
    const auto is_unknown = [](const Destination& host) { return host.addresses.empty(); };
    if (!std::ranges::all_of(server_addresses, &Address::is_loopback) ||
        std::ranges::any_of(destinations, is_unknown)) {
        return {};
    }
    return std::ranges::all_of(server_addresses, &Address::is_v4) ? Address::v4(127, 0, 0, 1, 0)
                                                                  : kBothLoopbacks;
}

ServerLink::ServerLink(Runtime& runtime, Endpoint& endpoint, LoginDetails details,
                       Listener& listener)
    : runtime_(runtime),
      endpoint_(endpoint),
      details_(std::move(details)),
      listener_(listener),
      call_(runtime, endpoint,
            {.pinned_key = details_.pinned_key,
             .timeout = kServerTimeout,
             .version = details_.version},
            {.on_ready = [this](const Certificate& certificate) { on_ready(certificate); },
             .on_message = [this](const wire::ToClient& message) { on_message(message); },
             .on_lost = [this](const Disconnect& reason) { lose(reason); },
             .on_relay = [this](const RelayFrame& frame) { listener_.on_server_relay(frame); }}),
      server_(details_.social.empty() ? details_.server_addresses : std::vector<Address>()),
      server_is_named_(details_.social.empty()),
      has_masters_(!details_.social.empty()),
      resolver_(runtime, details_.destinations, [this] { follow_names(); }),
      probe_(runtime, endpoint),
      redial_timer_(runtime, [this] { dial(); }) {
    redial_timer_.start_soon();
}

void ServerLink::send(Channel channel, const wire::ToServer& message) {
    // A full queue closes the connection, and the next login restores what matters.
    if (logged_in_) {
        call_.send(channel, message);
    }
}

void ServerLink::relay(const RelayFrame& frame) {
    if (logged_in_) {
        call_.connection()->relay(frame);
    }
}

void ServerLink::list_servers(const std::string& wanted, ServerBrowser::Done done) {
    resolver_.refresh_all();
    listing_.emplace(runtime_, endpoint_, call_.terms, details_.server_addresses, wanted,
                     std::move(done));
}

void ServerLink::move_to(const std::vector<Address>& server) {
    call_.hang_up();
    choosing_.reset();
    details_.social.clear();
    server_ = server;
    server_is_named_ = false;
    if (std::exchange(logged_in_, false)) {
        listener_.on_server_lost({DisconnectCode::Left}, false);
    }
    redial_timer_.start(0s);
}

void ServerLink::dial() {
    resolver_.refresh_all();
    if (!server_.empty()) {
        call_.call(server_);
        if (!server_is_named_ && is_in_match()) {
            follow_directory();
        }
        return;
    }
    choosing_.emplace(
        runtime_, endpoint_, call_.terms, details_.server_addresses, details_.social,
        [this](const auto& outcome) {
            if (const auto* servers = std::get_if<std::vector<ServerEntry>>(&outcome)) {
                choose(*servers);
            } else {
                lose(std::get<Disconnect>(outcome));
            }
        });
}

bool ServerLink::is_in_match() const {
    wire::Login login;
    listener_.complete_login(login);
    return login.peer() != 0;
}

void ServerLink::follow_names() {
    details_.server_addresses = addresses_of(resolver_.destinations());
    if (server_is_named_) {
        server_ = details_.server_addresses;
        call_.redirect(server_);
    }
    for (std::optional<ServerBrowser>* browser : {&choosing_, &listing_}) {
        if (*browser) {
            (*browser)->redirect(details_.server_addresses);
        }
    }
}

// A match ties us to its server, which may have come back at another address.
void ServerLink::follow_directory() {
    choosing_.emplace(runtime_, endpoint_, call_.terms, details_.server_addresses, listed_name_,
                      [this](const auto& outcome) {
                          const auto* servers = std::get_if<std::vector<ServerEntry>>(&outcome);
                          if (servers == nullptr || server_.empty()) {
                              return;
                          }
                          const auto own =
                              std::ranges::find(*servers, listed_name_, &ServerEntry::name);
                          if (own != servers->end() && own->round_trip) {
                              server_ = own->addresses;
                              call_.redirect(server_);
                          }
                      });
}

void ServerLink::choose(const std::vector<ServerEntry>& servers) {
    call_.terms.pinned_key = choosing_->key();
    std::vector<std::string> names;
    for (const ServerEntry& server : servers) {
        names.push_back(server.name);
        if (details_.social.empty() ? server.takes_players()
                                    : fold_case(server.name) == fold_case(details_.social)) {
            log::info("going to the server '{}'", server.name);
            server_ = server.addresses;
            redial_timer_.start(0s);
            return;
        }
    }
    if (details_.social.empty() || names.empty()) {
        lose({DisconnectCode::ServerBusy, "none of its social servers takes players at present"});
    } else {
        lose({DisconnectCode::BadLogin, fmt::format("it lists no server '{}'; {}", details_.social,
                                                    suggest(details_.social, names))});
    }
}

void ServerLink::on_ready(const Certificate& certificate) {
    if (certificate.role == Certificate::Role::Master) {
        call_.hang_up();
        server_.clear();
        server_is_named_ = false;
        redial_timer_.start(std::exchange(has_masters_, true) ? kBusyDelay : 0s);
        return;
    }
    authority_ = certificate.signing_key;
    const auto password = details_.password(certificate.issuer);
    if (!password) {
        call_.hang_up();
        lose({DisconnectCode::BadLogin, password.error().message});
        return;
    }
    wire::ToServer message;
    wire::Login& login = *message.mutable_login();
    login.set_name(details_.name);
    login.set_password(*password);
    login.set_ticket(ticket_);
    login.set_register_if_new(details_.register_if_new);
    login.set_signing_key(string_of(endpoint_.identity().signing_key()));
    for (const Address& address : endpoint_.socket().local_addresses()) {
        if (!address.is_loopback() && login.local_addresses_size() < int{kMaxLocalAddresses}) {
            login.add_local_addresses(string_of(address.encode()));
        }
    }
    listener_.complete_login(login);
    call_.send(Channel::Reliable, message);
}

void ServerLink::on_message(const wire::ToClient& message) {
    if (message.has_welcome()) {
        logged_in_ = true;
        ever_logged_in_ = true;
        details_.social.clear();  // If that one is lost, any will do.
        ticket_ = message.welcome().ticket().substr(0, kTicketBytes);
        const int64_t time =
            std::clamp<int64_t>(message.welcome().unix_time(), 0, int64_t{1} << 40);
        call_.terms.server_calendar = {from_unix_seconds(time), runtime_.now()};
        listed_name_ = printable(message.welcome().server().substr(0, kMaxNameBytes));
        probe_.on_welcome(message.welcome(), call_, server_);
    } else if (message.has_roster()) {
        probe_.on_roster(message.roster());
    }
    if (logged_in_) {
        listener_.on_server_message(message);
    }
}

void ServerLink::lose(const Disconnect& reason) {
    logged_in_ = false;
    const bool unreachable = reason.code == DisconnectCode::Unreachable;
    // Someone who is waiting to get in should hear at once that nothing is there.
    const bool patient =
        ever_logged_in_ || (!unreachable && ++first_login_attempts_ < kMaxFirstLoginAttempts);
    const bool again = patient && is_passing(reason.code);
    if (again) {
        if (has_masters_ && !is_in_match() && reason.code != DisconnectCode::TimedOut) {
            server_.clear();
        }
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
