#include "server/server.h"

#include "protocol/lobby/limits.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr std::chrono::seconds kCertificateLifetime = 24h * 7;
constexpr Duration kCertificateRenewal = 1h;
constexpr Duration kLoginDeadline = 30s;
constexpr size_t kClientQueueBytes = 256 * 1024;
constexpr size_t kMaxMessageBytes = 2048;
constexpr double kMessagesPerSecond = 100;
constexpr double kMessageBurst = 500;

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

const Address& address_of(const Connection& connection) {
    return std::get<Address>(connection.paths().active());
}

}  // namespace

Result<std::unique_ptr<Server>> Server::start(Runtime& runtime, const ServerSettings& settings,
                                              const Identity& authority, Store& store) {
    // The keys that face the network last for one run; the master's key only certifies them.
    auto endpoint =
        Endpoint::open(runtime, settings.listen, Identity(SecretKey(runtime.random_bytes<32>())));
    THRONG_TRY(endpoint);
    const auto groups = store.open_groups();
    THRONG_TRY(groups);
    return std::unique_ptr<Server>(
        new Server(runtime, settings, authority, store, std::move(*endpoint), *groups));
}

Server::Server(Runtime& runtime, const ServerSettings& settings, const Identity& authority,
               Store& store, std::unique_ptr<Endpoint> endpoint, const std::vector<Bytes>& groups)
    : endpoint_(std::move(endpoint)),
      services_{runtime, settings, authority, store, runtime.make_worker()},
      login_desk_(services_),
      social_space_(services_),
      matches_(services_, groups),
      certificate_timer_(runtime, [this] { renew_certificate(); }),
      idler_timer_(runtime, [this] { dismiss_idlers(); }) {
    renew_certificate();
    certificate_timer_.repeat(kCertificateRenewal);
    idler_timer_.repeat(1s);
}

Server::~Server() {
    const Disconnect reason{DisconnectCode::ServerStopping, "it is shutting down"};
    for (const auto& [account, client] : services_.online) {
        client->connection.close(reason);
    }
    for (const auto& waiting : unnamed_) {
        if (const auto visit = waiting.lock()) {
            visit->connection->close(reason);
        }
    }
}

void Server::throw_out(AccountId account, const Disconnect& reason) {
    matches_.expel(account, reason.sentence);
    if (const Client* client = services_.find_online(account)) {
        dismiss(client->connection, reason);
    }
}

void Server::renew_certificate() {
    const Certificate claims{
        .role = Certificate::Role::Server,
        .signing_key = endpoint_->identity().signing_key(),
        .exchange_key = endpoint_->identity().exchange_keys().public_key,
        .expires = services_.runtime.wall_time() + kCertificateLifetime,
    };
    endpoint_->listen(Endpoint::Reception{
        .certificate = claims.signed_by(services_.authority),
        .limits = {.timeout = kServerTimeout, .queue_bytes = kClientQueueBytes},
        .on_call = [this](Connection& connection) { answer(connection); },
    });
}

void Server::answer(Connection& connection) {
    const Address::Host source = address_of(connection).subscriber();
    const size_t unnamed = std::count_if(unnamed_.begin(), unnamed_.end(), [&](const auto& other) {
        const auto visit = other.lock();
        return visit && !visit->client && address_of(*visit->connection).subscriber() == source;
    });
    if (visits_.size() >= services_.settings.max_clients ||
        unnamed >= services_.settings.max_unnamed_per_address) {
        connection.close({DisconnectCode::ServerBusy, "it is full; try again shortly"});
        return;
    }
    connection.set_listener(*this);
    const auto visit = std::make_shared<Visit>(
        Visit{&connection, services_.runtime.now(), {kMessagesPerSecond, kMessageBurst}});
    visits_[&connection] = visit;
    unnamed_.push_back(visit);
}

void Server::on_message(Connection& connection, ByteView bytes) {
    const std::shared_ptr<Visit> visit = visits_.at(&connection);
    const auto violation = [&](const std::string& sentence) {
        dismiss(connection, {DisconnectCode::ProtocolViolation, sentence});
    };
    if (bytes.size() > kMaxMessageBytes) {
        violation(fmt::format("a message was over the limit of {} bytes", kMaxMessageBytes));
    } else if (!visit->messages.allow(services_.runtime.now())) {
        violation(fmt::format("more than {} messages came in a second", kMessagesPerSecond));
    } else if (const auto message = parse<wire::ToServer>(bytes); !message) {
        violation("a message could not be read");
    } else if (visit->client) {
        dispatch(*visit->client, *message);
    } else if (message->has_login() && !std::exchange(visit->login_seen, true)) {
        begin_login(visit, message->login());
    } else {
        violation("a client must log in first, and once");
    }
}

void Server::begin_login(const std::shared_ptr<Visit>& visit, const wire::Login& login) {
    if (login.signing_key().size() != PublicKey().size()) {
        dismiss(*visit->connection, {DisconnectCode::BadLogin, "a signing key is 32 bytes long"});
        return;
    }
    const auto done = [this, waiting = std::weak_ptr(visit), login](const auto& outcome) {
        const std::shared_ptr<Visit> still_here = waiting.lock();
        if (!still_here) {
            return;
        }
        if (const auto* account = std::get_if<Account>(&outcome)) {
            welcome(*still_here, *account, login);
        } else {
            dismiss(*still_here->connection, std::get<Disconnect>(outcome));
        }
    };
    login_desk_.log_in(login, address_of(*visit->connection), done);
}

void Server::welcome(Visit& visit, const Account& account, const wire::Login& login) {
    if (const Client* earlier = services_.find_online(account.id)) {
        dismiss(earlier->connection,
                {DisconnectCode::Replaced, "this account has logged in somewhere else"});
    }
    const double relay_rate = services_.settings.relay_bytes_per_second;
    visit.client = std::make_unique<Client>(Client{
        *visit.connection, account.id, account.name, *array_of<32>(bytes_of(login.signing_key())),
        local_addresses_of(login), RateLimit(relay_rate, 2 * relay_rate)});
    Client& client = *visit.client;
    services_.online[account.id] = &client;
    log::info("'{}' logged in from {}", account.name, client.address().to_string());

    wire::ToClient message;
    wire::Welcome& greeting = *message.mutable_welcome();
    greeting.set_account(raw(account.id));
    greeting.set_name(account.name);
    greeting.set_unix_time(unix_seconds(services_.runtime.wall_time()));
    services_.scenes.name_current(greeting);
    greeting.mutable_detector()->Add(services_.settings.detector.begin(),
                                     services_.settings.detector.end());
    write_record(account, *greeting.mutable_record());
    client.send(Channel::Reliable, message);
    matches_.on_logged_in(client, login);
}

void Server::dispatch(Client& client, const wire::ToServer& message) {
    if (message.has_move()) {
        social_space_.move(client, message.move());
    } else if (message.has_say()) {
        social_space_.say(client, message.say().text());
    } else if (message.has_queue()) {
        matches_.set_queued(client, message.queue().join());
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

void Server::on_relay_frame(Connection& connection, const RelayFrame& frame) {
    Client* client = visits_.at(&connection)->client.get();
    if (client != nullptr && client->group != nullptr) {
        relayed_bytes_ += client->group->relay(*client, frame);
    }
}

void Server::on_closed(Connection& connection, const Disconnect& reason) {
    const auto visit = visits_.extract(&connection);
    if (Client* client = visit.mapped()->client.get()) {
        log::info("'{}' is gone: {}", client->name, reason.sentence);
        matches_.on_disconnected(*client, reason);
        social_space_.leave(*client);
        services_.online.erase(client->account);
    }
}

void Server::dismiss(Connection& connection, const Disconnect& reason) {
    connection.close(reason);
    on_closed(connection, reason);
}

void Server::dismiss_idlers() {
    std::erase_if(unnamed_, [](const std::weak_ptr<Visit>& waiting) {
        const auto visit = waiting.lock();
        return !visit || visit->client;
    });
    for (const auto& waiting : unnamed_) {
        const auto visit = waiting.lock();
        if (services_.runtime.now() - visit->opened > kLoginDeadline) {
            dismiss(*visit->connection, {DisconnectCode::TimedOut, "no login came in time"});
        }
    }
}

}  // namespace throng
