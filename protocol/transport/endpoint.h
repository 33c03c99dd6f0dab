// A host's one UDP socket, with every connection and handshake that runs over it.
#pragma once

#include <map>

#include "protocol/transport/dial.h"
#include "security/responder.h"
#include "shared/runtime/timer.h"

namespace throng {

/// In UDP payload bytes.
struct Traffic {
    uint64_t bytes_sent = 0;
    uint64_t bytes_received = 0;
};

class Endpoint final : private Wire {
public:
    struct Reception {
        Certificate certificate;
        ConnectionLimits limits;
        uint16_t oldest_version = kProtocolVersion;
        /// Must give the connection a listener, or close it.
        std::function<void(Connection&)> on_call;
    };

    /// Carries a datagram to the first relay of its route.
    using Router = std::function<void(const RelayFrame&)>;

    static Result<std::unique_ptr<Endpoint>> open(Runtime& runtime, const Address& address,
                                                  const Identity& identity);

    /// Starts, changes or (given nothing) stops accepting calls.
    void listen(std::optional<Reception> reception) { reception_ = std::move(reception); }
    void set_router(Router router) { router_ = std::move(router); }

    Dial& dial(DialRequest request);

    /// Opens our NAT for a caller at `address`.
    void punch(const Address& address);

    /// Takes a datagram that has reached the end of its route.
    void receive_relayed(const RelayFrame& frame);

    const Socket& socket() const { return *socket_; }
    const Identity& identity() const { return identity_; }
    const Traffic& traffic() const { return traffic_; }
    Pacer& uplink() { return pacer_; }
    const Pacer& uplink() const { return pacer_; }
    /// The fullest queue among the connections.
    size_t largest_queue() const;

private:
    Endpoint(Runtime& runtime, const Identity& identity);

    void transmit(const Path& path, ByteView datagram) override;
    Pacer& pacer() override { return pacer_; }

    void receive(const Path& path, ByteView datagram);
    void receive_call(const Path& path, const Packet& packet);
    void receive_answer(const Path& path, const Packet& packet);
    Connection& add_connection(SessionId id, Connection::Handshake handshake,
                               const ConnectionLimits& limits);
    SessionId unused_id();
    void tick();

    Runtime& runtime_;
    Identity identity_;
    Responder responder_;
    std::optional<Reception> reception_;
    Router router_;
    Pacer pacer_;
    std::map<SessionId, std::unique_ptr<Dial>> dials_;
    std::map<SessionId, std::unique_ptr<Connection>> connections_;
    Traffic traffic_;
    Timer tick_timer_;
    std::unique_ptr<Socket> socket_;
};

}  // namespace throng
