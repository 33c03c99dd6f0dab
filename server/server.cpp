#include "server/server.h"

#include "protocol/lobby/limits.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kDrainInterval = 50ms;
/// After the last client has gone, for the master to take what is still on its way.
constexpr Duration kLongestFarewell = 3s;
constexpr Duration kAddressReviewInterval = 10s;

std::vector<Address> local_addresses_of(const wire::Login& login) {
    std::vector<Address> addresses;
    for (const std::string& bytes : login.local_addresses()) {
        const auto address = Address::decode(bytes_of(bytes));
        if (address && address->is_unicast() && !address->is_loopback() &&
            addresses.size() < kMaxLocalAddresses) {
            addresses.push_back(*address);
        }
    }
    return addresses;
}

/// As many as a message takes, with room for both families.
std::vector<Address> few_of(const std::vector<Address>& addresses) {
    const auto v6_count =
        static_cast<size_t>(std::ranges::count(addresses, false, &Address::is_v4));
    size_t v4_room = kMaxLocalAddresses - std::min(v6_count, kMaxLocalAddresses / 2);
    std::vector<Address> few;
    for (const Address& address : addresses) {
        if (few.size() < kMaxLocalAddresses && (!address.is_v4() || v4_room > 0)) {
            v4_room -= address.is_v4() ? 1 : 0;
            few.push_back(address);
        }
    }
    return few;
}

}  // namespace

Result<std::unique_ptr<Server>> Server::start(Runtime& runtime, Setup setup) {
    auto endpoint = Endpoint::open(runtime, setup.settings.listen, setup.identity);
    THRONG_TRY(endpoint);
    (*endpoint)->uplink().lift_limit();
    return std::unique_ptr<Server>(new Server(runtime, std::move(setup), std::move(*endpoint)));
}

Server::Server(Runtime& runtime, Setup setup, std::unique_ptr<Endpoint> endpoint)
    : setup_(std::move(setup)),
      endpoint_(std::move(endpoint)),
      public_names_(runtime, setup_.settings.public_addresses, [this] { review_addresses(); }),
      account_lease_(runtime, setup_.identity, link_to_master(runtime),
                     {.on_started = [this](const auto& groups) { matches_.resume(groups); },
                      .pulse = [this] { return pulse(); },
                      .on_pulse = [this](const wire::MasterReply& reply) { on_pulse(reply); },
                      .on_evicted = setup_.on_over}),
      services_{runtime, setup_.settings, setup_.identity, account_lease_},
      acceptor_(runtime, *endpoint_, setup_.settings.accept_limits, setup_.master,
                {.on_message = [this](const auto& visit,
                                      const auto& message) { on_message(visit, message); },
                 .on_relay =
                     [this](Visit& visit, const RelayFrame& frame) {
                         if (visit.client && visit.client->group != nullptr) {
                             relayed_bytes_ += visit.client->group->relay(*visit.client, frame);
                         }
                     },
                 .on_closed = [this](Visit& visit,
                                     const Disconnect& reason) { on_closed(visit, reason); }}),
      admissions_(services_, {.on_admitted = [this](auto&&... admitted) { welcome(admitted...); },
                              .on_refused =
                                  [this](Visit& visit, const Disconnect& reason) {
                                      acceptor_.dismiss(visit.connection, reason);
                                  }}),
      matches_(services_),
      social_service_(services_, matches_),
      drain_timer_(runtime, [this] { continue_draining(); }),
      address_timer_(runtime, [this] {
          public_names_.refresh_all();
          review_addresses();
      }) {
    review_addresses();
    address_timer_.repeat(kAddressReviewInterval);
}

void Server::drain(Duration patience) {
    services_.draining = true;
    drain_deadline_ = services_.runtime.now() + patience;
    drain_timer_.repeat(kDrainInterval);
    log::event(log::Level::Info, "draining", {{"matches", std::to_string(matches_.running())}},
               patience > 0s ? "no new players or matches; another signal stops at once"
                             : "sending all players away");
    if (account_lease_.holds_lease()) {
        account_lease_.pulse_soon();
    }
}

void Server::report(Readings& readings) const {
    readings.add("throng_players", "Clients that are logged in", services_.online.size());
    readings.add("throng_matches", "Matches with a player connected", matches_.running());
    readings.add("throng_matches_recorded_total", "Results stored", services_.matches_recorded);
    readings.add("throng_relayed_bytes_total", "Relayed between peers", relayed_bytes_);
    readings.add("throng_lease_held", "1 while its players may act", account_lease_.holds_lease());
    acceptor_.report(readings);
    admissions_.report(readings);
    social_service_.report(readings);
    readings.trouble = services_.draining ? "it is draining" : account_lease_.trouble();
}

AccountLease::Link Server::link_to_master(Runtime& runtime) {
    if (setup_.master != nullptr) {
        return {[this](const wire::MasterRequest& request, const ReplyTaker& done) {
                    setup_.master->handle({setup_.identity.exchange_keys().public_key}, request,
                                          done);
                },
                true};
    }
    remote_.emplace(runtime, *endpoint_, setup_.masters);
    return {[this](const wire::MasterRequest& request, ReplyTaker done) {
                remote_->ask(request, std::move(done));
            },
            false, setup_.token};
}

std::vector<Address> Server::public_addresses() const {
    return few_of(addresses_of(public_names_.destinations()));
}

void Server::review_addresses() {
    own_addresses_ = public_addresses();
    if (own_addresses_.empty()) {
        std::vector<Address> local = endpoint_->socket().local_addresses();
        std::erase_if(local,
                      [](const Address& own) { return own.is_private() || own.is_loopback(); });
        own_addresses_ = few_of(local);
    }
}

wire::Pulse Server::pulse() const {
    wire::Pulse pulse;
    for (const Address& address : public_addresses()) {
        pulse.add_addresses(string_of(address.encode()));
    }
    pulse.set_population(services_.online.size());
    pulse.set_capacity(said_farewell_ ? 0 : setup_.settings.accept_limits.connections);
    pulse.set_draining(services_.draining);
    return pulse;
}

void Server::on_pulse(const wire::MasterReply& reply) {
    for (const wire::Order& order : reply.orders()) {
        obey(order);
    }
    if (const auto certificate = Certificate::decode(bytes_of(reply.certificate()))) {
        acceptor_.open(*certificate, reply.key_history(), reply.servers());
        if (const Task on_open = std::exchange(setup_.on_open, nullptr)) {
            on_open();
        }
    }
}

void Server::obey(const wire::Order& order) {
    const AccountId account{order.account()};
    if (order.code() == 0) {
        social_service_.refresh(account);
        return;
    }
    admissions_.cancel(order);
    if (order.lease() == 0) {
        matches_.expel(account, order.reason());
    }
    const Client* client = services_.find_online(account);
    if (client != nullptr && (order.lease() == 0 || order.lease() == client->lease.lease())) {
        acceptor_.dismiss(client->connection,
                          {static_cast<DisconnectCode>(order.code()), order.reason()});
    }
    wire::Lease obeyed;
    obeyed.set_account(order.account());
    obeyed.set_lease(order.lease());
    admissions_.check_in(obeyed);
}

void Server::on_message(const std::shared_ptr<Visit>& visit, const wire::ToServer& message) {
    if (visit->client) {
        dispatch(*visit->client, message);
    } else if (message.has_login() && !visit->named && !std::exchange(visit->login_seen, true)) {
        admissions_.begin(visit, message.login());
    } else if (message.has_other_address_of()) {
        note_other_address(*visit, AccountId{message.other_address_of()});
        acceptor_.dismiss(visit->connection, {DisconnectCode::Left, "it has seen the address"});
    } else {
        acceptor_.dismiss(visit->connection, {DisconnectCode::ProtocolViolation,
                                              "a client must log in first, and once"});
    }
}

// The handshake has proven both the address and that the caller is that very client.
void Server::note_other_address(const Visit& visit, AccountId account) {
    Client* client = services_.find_online(account);
    if (client != nullptr && client->connection.credentials().exchange_key ==
                                 visit.connection.credentials().exchange_key) {
        client->other_address = visit.address();
    }
}

void Server::dispatch(Client& client, const wire::ToServer& message) {
    if (message.has_move() || message.has_say() || message.has_queue() || message.has_request() ||
        message.has_watch() || message.has_footage()) {
        social_service_.receive(client, message);
    } else if (message.has_scene()) {
        services_.scenes.answer(client, message.scene());
    } else if (message.has_result()) {
        if (client.result_limit.allow(services_.runtime.now())) {
            matches_.receive_result(client, message.result());
        }
    } else if (client.group != nullptr) {
        client.group->receive(client, message);
    }
}

void Server::welcome(Visit& visit, const wire::Login& login, const Admissions::Admitted& admitted) {
    const wire::Account& account = admitted.account;
    if (const Client* earlier = services_.find_online(AccountId{account.id()})) {
        acceptor_.dismiss(earlier->connection, {DisconnectCode::Replaced, kLoggedInElsewhere});
    }
    acceptor_.set_named(visit);
    visit.client = std::make_unique<Client>(Client{
        visit.connection, AccountId{account.id()}, account.name(), admitted.lease,
        *array_of<32>(bytes_of(login.signing_key())), local_addresses_of(login), account.record()});
    Client& client = *visit.client;
    services_.online[client.account] = &client;
    services_.by_folded_name[fold_case(client.name)] = &client;
    log::event(log::Level::Info, "login",
               {{"name", client.name}, {"address", client.address().to_string()}}, "logged in");

    wire::ToClient message;
    wire::Welcome& greeting = *message.mutable_welcome();
    greeting.set_account(account.id());
    greeting.set_name(account.name());
    greeting.set_server(account_lease_.name());
    greeting.set_ticket(admitted.ticket);
    greeting.set_unix_time(unix_seconds(services_.steady_time()));
    for (const Address& address : own_addresses_) {
        greeting.add_addresses(string_of(address.encode()));
    }
    services_.scenes.name_current(greeting);
    greeting.mutable_detector()->Add(services_.settings.detector.begin(),
                                     services_.settings.detector.end());
    *greeting.mutable_record() = account.record();
    client.send(Channel::Reliable, message);
    client.update(account);
    matches_.on_logged_in(client, login);
}

void Server::on_closed(Visit& visit, const Disconnect& reason) {
    if (Client* client = visit.client.get()) {
        log::event(log::Level::Info, "logout",
                   {{"name", client->name}, {"reason", reason.sentence}}, "is gone");
        social_service_.leave(*client);
        if (client->group != nullptr) {
            client->group->on_disconnected(*client, reason);
        }
        services_.online.erase(client->account);
        services_.by_folded_name.erase(fold_case(client->name));
        admissions_.check_in(client->lease);
    }
}

void Server::continue_draining() {
    const TimePoint now = services_.runtime.now();
    for (const auto& [account, client] : std::map(services_.online)) {
        if (client->group == nullptr || now >= drain_deadline_) {
            acceptor_.dismiss(client->connection,
                              {DisconnectCode::ServerStopping, "it is shutting down"});
        }
    }
    if (!services_.online.empty()) {
        return;
    }
    if (!std::exchange(said_farewell_, true)) {
        drain_deadline_ = now;
        wire::MasterRequest request;
        *request.mutable_pulse() = pulse();
        account_lease_.ask(request, [](const wire::MasterReply&) {});
    } else if ((account_lease_.is_idle() && matches_.is_stored()) ||
               now > drain_deadline_ + kLongestFarewell) {
        drain_timer_.stop();
        setup_.on_over({});
    }
}

}  // namespace throng
