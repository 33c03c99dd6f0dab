#include "protocol/transport/endpoint.h"

namespace throng {
namespace {

constexpr Duration kTickInterval = 20ms;

Responder::Origin origin_of(const Path& path) {
    if (const Address* address = std::get_if<Address>(&path)) {
        return {address->encode(), ByteWriter().append(address->subscriber()).take()};
    }
    ByteWriter route;
    std::get<Route>(path).encode(route);
    const Bytes bytes = route.take();
    return {bytes, bytes};
}

}  // namespace

Result<std::unique_ptr<Endpoint>> Endpoint::open(Runtime& runtime, const Address& address,
                                                 const Identity& identity) {
    THRONG_TRY(take_over_enet());
    std::unique_ptr<Endpoint> endpoint(new Endpoint(runtime, identity));
    auto socket =
        runtime.open_socket(address, [self = endpoint.get()](const Address& from, ByteView bytes) {
            self->traffic_.bytes_received += bytes.size();
            self->receive(from, bytes);
        });
    THRONG_TRY(socket);
    endpoint->socket_ = std::move(*socket);
    return endpoint;
}

Endpoint::Endpoint(Runtime& runtime, const Identity& identity)
    : runtime_(runtime),
      identity_(identity),
      responder_(runtime, identity_, [this] { return unused_id(); }),
      pacer_(runtime),
      tick_timer_(runtime, [this] { tick(); }) {
    tick_timer_.repeat(kTickInterval);
}

Dial& Endpoint::dial(DialRequest request) {
    const SessionId id = unused_id();
    Initiator initiator(identity_, request.certificate, id, SecretKey(runtime_.random_bytes<32>()),
                        request.version);
    Wire& wire = *this;
    Dial& dial = *(dials_[id] = std::make_unique<Dial>(wire, std::move(request),
                                                       std::move(initiator), runtime_.now()));
    for (Dial::Attempt& attempt : dial.attempts_) {
        dial.send_hello(attempt, runtime_.now());
    }
    return dial;
}

void Endpoint::punch(const Address& address) {
    transmit(address, std::array{raw(PacketType::Punch)});
}

void Endpoint::receive_relayed(const RelayFrame& frame) {
    receive(frame.route.reversed(), frame.datagram);
}

size_t Endpoint::largest_queue() const {
    size_t largest = 0;
    for (const auto& [id, connection] : connections_) {
        largest = std::max(largest, connection->queued_bytes());
    }
    return largest;
}

void Endpoint::transmit(const Path& path, ByteView datagram) {
    if (const Address* address = std::get_if<Address>(&path)) {
        traffic_.bytes_sent += datagram.size();
        pacer_.spend(datagram.size());
        socket_->send(*address, datagram);
    } else if (router_) {
        router_({std::get<Route>(path), datagram});
    }
}

void Endpoint::receive(const Path& path, ByteView datagram) {
    const auto packet = Packet::decode(datagram);
    if (!packet) {
        return;
    }
    switch (packet->type) {
    case PacketType::Sealed:
        if (const auto found = connections_.find(packet->session); found != connections_.end()) {
            found->second->receive(path, datagram);
        }
        break;
    case PacketType::Hello:
    case PacketType::Finish:
        receive_call(path, *packet);
        break;
    case PacketType::Reply:
    case PacketType::Cookie:
    case PacketType::WrongVersion:
        receive_answer(path, *packet);
        break;
    case PacketType::Punch:
        break;
    }
}

void Endpoint::receive_call(const Path& path, const Packet& packet) {
    if (!reception_) {
        return;
    }
    if (packet.type == PacketType::Hello) {
        if (const auto answer = responder_.answer_hello(
                packet, origin_of(path), reception_->certificate, reception_->oldest_version)) {
            transmit(path, *answer);
        }
    } else if (const auto accepted = responder_.read_finish(packet, origin_of(path))) {
        const Reception reception = *reception_;
        reception.on_call(add_connection(
            packet.session,
            {accepted->credentials, accepted->remote_id, accepted->keys, accepted->version, path},
            reception.limits));
    }
}

void Endpoint::receive_answer(const Path& path, const Packet& packet) {
    const auto found = dials_.find(packet.session);
    if (found == dials_.end()) {
        return;
    }
    Dial& dial = *found->second;
    if (auto handshake = dial.receive(path, packet, runtime_.now())) {
        dial.request_.on_answer(
            add_connection(packet.session, std::move(*handshake), dial.request_.limits));
    }
}

Connection& Endpoint::add_connection(SessionId id, Connection::Handshake handshake,
                                     const ConnectionLimits& limits) {
    Wire& wire = *this;
    return *(connections_[id] =
                 std::make_unique<Connection>(runtime_, wire, std::move(handshake), limits));
}

SessionId Endpoint::unused_id() {
    while (true) {
        const auto id =
            ByteReader(runtime_.random_bytes<kSessionIdSize>()).number<SessionId>(kSessionIdSize);
        if (!connections_.contains(id) && !dials_.contains(id) && !responder_.holds(id)) {
            return id;
        }
    }
}

// Listeners may add dials meanwhile, which leaves a map's iterators valid. Only this function
// removes any.
void Endpoint::tick() {
    const TimePoint now = runtime_.now();
    for (auto entry = connections_.begin(); entry != connections_.end();) {
        entry->second->tick(now);
        entry = entry->second->expired(now) ? connections_.erase(entry) : std::next(entry);
    }
    for (auto entry = dials_.begin(); entry != dials_.end();) {
        entry->second->tick(now);
        entry = entry->second->over_ ? dials_.erase(entry) : std::next(entry);
    }
    pacer_.steer(now);
    responder_.drop_expired();
}

}  // namespace throng
