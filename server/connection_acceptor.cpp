#include "server/connection_acceptor.h"

#include "protocol/lobby/limits.h"
#include "server/master/master.h"

namespace throng {
namespace {

constexpr Duration kLoginDeadline = 30s;
constexpr size_t kQueueBytes = 256 * 1024;
constexpr double kMessagesPerSecond = 100;
constexpr double kMessageBurst = 500;
/// In messages, for a stranger's question that has a long answer or costs a look-up.
constexpr double kCostOfQuestion = 50;

}  // namespace

ConnectionAcceptor::ConnectionAcceptor(Runtime& runtime, Endpoint& endpoint,
                                       const AcceptLimits& limits, Master* master, Hooks hooks)
    : runtime_(runtime),
      endpoint_(endpoint),
      limits_(limits),
      master_(master),
      hooks_(std::move(hooks)),
      idler_timer_(runtime, [this] { dismiss_idlers(); }) {
    idler_timer_.repeat(1s);
}

ConnectionAcceptor::~ConnectionAcceptor() {
    endpoint_.listen(std::nullopt);
    for (const auto& known : in_order_) {
        if (const auto visit = known.lock()) {
            visit->connection.close(
                {DisconnectCode::ServerStopping, "it is stopping or starting afresh"});
        }
    }
}

void ConnectionAcceptor::open(const Certificate& certificate, const wire::KeyHistory& history,
                              const wire::ServerList& servers) {
    *history_.mutable_key_history() = history;
    *servers_.mutable_servers() = servers;
    endpoint_.listen(Endpoint::Reception{
        .certificate = certificate,
        .limits = {.timeout = kServerTimeout, .queue_bytes = kQueueBytes, .closes_when_full = true},
        .oldest_version = kFirstProtocolVersion,
        .on_call = [this](Connection& connection) { answer(connection); },
    });
}

void ConnectionAcceptor::set_named(Visit& visit) {
    sources_.at(visit.source).unnamed -= std::exchange(visit.named, true) ? 0 : 1;
}

void ConnectionAcceptor::dismiss(Connection& connection, const Disconnect& reason) {
    connection.close(reason);
    on_closed(connection, reason);
}

void ConnectionAcceptor::report(Readings& readings) const {
    readings.add("throng_connections", "Open connections", visits_.size());
    readings.add("throng_connections_refused_total", "Connections beyond a limit", refused_);
    readings.add("throng_sent_bytes_total", "UDP payload sent", endpoint_.traffic().bytes_sent);
    readings.add("throng_received_bytes_total", "UDP payload received",
                 endpoint_.traffic().bytes_received);
}

void ConnectionAcceptor::answer(Connection& connection) {
    const Address::Host host = std::get<Address>(connection.paths().active()).subscriber();
    const Source source = sources_.contains(host) ? sources_.at(host) : Source();
    const bool crowded = source.connections >= limits_.connections_per_address ||
                         source.unnamed >= limits_.unnamed_per_address;
    if (crowded || std::ssize(visits_) >= limits_.connections) {
        ++refused_;
        connection.close(
            {DisconnectCode::ServerBusy, crowded ? "it has too many connections from your address"
                                                 : "it is full; try again shortly"});
        return;
    }
    sources_[host] = {source.connections + 1, source.unnamed + 1};
    connection.set_listener(*this);
    const auto visit = std::make_shared<Visit>(
        Visit{connection, host, runtime_.now(), {kMessagesPerSecond, kMessageBurst}});
    visits_[&connection] = visit;
    in_order_.push_back(visit);
}

void ConnectionAcceptor::on_message(Connection& connection, ByteView bytes) {
    const std::shared_ptr<Visit> visit = visits_.at(&connection);
    const auto violation = [&](const std::string& sentence) {
        dismiss(connection, {DisconnectCode::ProtocolViolation, sentence});
    };
    const bool is_ours = visit->named && !visit->client;
    if (!is_ours && bytes.size() > kMaxMessageBytes) {
        violation(fmt::format("a message was over the limit of {} bytes", kMaxMessageBytes));
        return;
    }
    const auto message = parse<wire::ToServer>(bytes);
    const bool is_question = message && (message->has_key_history() ||
                                         message->has_list_servers() || message->has_call());
    if (!message) {
        violation("a message could not be read");
    } else if (!is_ours &&
               !visit->messages.allow(runtime_.now(), is_question ? kCostOfQuestion : 1)) {
        violation(fmt::format("more than {} messages came in a second", kMessagesPerSecond));
    } else {
        dispatch(visit, *message);
    }
}

void ConnectionAcceptor::dispatch(const std::shared_ptr<Visit>& visit,
                                  const wire::ToServer& message) {
    if (message.has_key_history() || message.has_list_servers()) {
        std::ignore = visit->connection.send(
            Channel::Reliable, serialise(message.has_key_history() ? history_ : servers_));
    } else if (message.has_call() && master_ != nullptr && !visit->login_seen) {
        take_call(visit, message.call());
    } else if (!message.has_call() && hooks_.on_message) {
        hooks_.on_message(visit, message);
    } else {
        dismiss(visit->connection,
                {DisconnectCode::ProtocolViolation,
                 master_ != nullptr ? "this is a master, and no social server"
                                    : "this is a social server; ask its master"});
    }
}

void ConnectionAcceptor::take_call(const std::shared_ptr<Visit>& visit, const wire::Call& call) {
    const Credentials& credentials = visit->connection.credentials();
    const Caller caller{credentials.exchange_key, visit->address(),
                        master_->is_operator(credentials)};
    master_->handle(
        caller,
        parse<wire::MasterRequest>(bytes_of(call.content())).value_or(wire::MasterRequest()),
        [this, waiting = std::weak_ptr(visit), id = call.id()](const wire::MasterReply& reply) {
            const auto still_here = waiting.lock();
            if (!still_here || !visits_.contains(&still_here->connection)) {
                return;
            }
            if (reply.failure() == wire::MasterReply::NONE) {
                set_named(*still_here);
            }
            wire::ToClient message;
            message.mutable_answer()->set_id(id);
            message.mutable_answer()->set_content(string_of(serialise(reply)));
            std::ignore = still_here->connection.send(Channel::Reliable, serialise(message));
        });
}

void ConnectionAcceptor::on_relay_frame(Connection& connection, const RelayFrame& frame) {
    if (hooks_.on_relay) {
        hooks_.on_relay(*visits_.at(&connection), frame);
    }
}

void ConnectionAcceptor::on_closed(Connection& connection, const Disconnect& reason) {
    const std::shared_ptr<Visit> visit = std::move(visits_.extract(&connection).mapped());
    set_named(*visit);
    if (--sources_.at(visit->source).connections == 0) {
        sources_.erase(visit->source);
    }
    if (hooks_.on_closed) {
        hooks_.on_closed(*visit, reason);
    }
}

void ConnectionAcceptor::dismiss_idlers() {
    std::erase_if(in_order_, std::mem_fn(&std::weak_ptr<Visit>::expired));
    for (const auto& known : in_order_) {
        const auto visit = known.lock();
        // An operator's backup may take longer.
        if (visit && !visit->named && runtime_.now() - visit->opened > kLoginDeadline &&
            !(master_ != nullptr && master_->is_operator(visit->connection.credentials()))) {
            dismiss(visit->connection, {DisconnectCode::TimedOut, "no login came in time"});
        }
    }
}

}  // namespace throng
