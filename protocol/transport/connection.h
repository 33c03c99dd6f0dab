// An encrypted connection to one other host: messages over ENet, sealed, on the best path.
#pragma once

#include "protocol/transport/disconnect.h"
#include "protocol/transport/enet_link.h"
#include "protocol/transport/path_set.h"
#include "security/session.h"
#include "shared/rate_limit.h"
#include "shared/runtime/runtime.h"

namespace throng {

class Connection;

class ConnectionListener {
public:
    virtual ~ConnectionListener() = default;

    /// Both sides have finished the handshake, and messages can be sent.
    virtual void on_ready(Connection& connection) = 0;
    virtual void on_message(Connection& connection, ByteView message) = 0;
    virtual void on_relay_frame(Connection& connection, const RelayFrame& frame) = 0;
    /// The last call; the connection must not be used afterwards. Not called for close().
    virtual void on_closed(Connection& connection, const Disconnect& reason) = 0;
};

/// What connections and dials need from their endpoint.
class Wire {
public:
    virtual ~Wire() = default;

    virtual void transmit(const Path& path, ByteView datagram) = 0;
    /// Asks for Connection::flush() once the current event is over.
    virtual void flush_soon(Connection& connection) = 0;
};

struct ConnectionLimits {
    /// How long pings may go unanswered on every path.
    Duration timeout = 10s;
    /// What may wait in the queues of both directions together.
    size_t queue_bytes = size_t{2} << 20;
    /// Beyond this, incoming datagrams are dropped. A second's worth may come at once.
    double datagrams_per_second = 2000;
};

/// Of the bytes sent up to the latest answered ping, how many arrived.
struct Delivery {
    uint64_t sent = 0;
    uint64_t arrived = 0;
};

class Connection {
public:
    static constexpr size_t kMaxSentence = 240;

    struct Handshake {
        Credentials credentials;
        SessionId remote_id;
        SessionKeys keys;
        uint16_t version;
        Path path;
        std::optional<Duration> round_trip;
        Bytes finish;  ///< The caller's last packet, which it repeats until it hears back.
    };

    Connection(Runtime& runtime, Wire& wire, Handshake handshake, const ConnectionLimits& limits);

    void set_listener(ConnectionListener& listener) { listener_ = &listener; }

    /// Fails, and leaves the connection as it was, if the message is too large or comes too early.
    Result<void> send(Channel channel, ByteView message);

    /// Passes a datagram on for someone else. Only direct paths carry these.
    void relay(const RelayFrame& frame);

    /// Tells the other side why. The connection must not be used afterwards.
    void close(const Disconnect& reason);

    const Credentials& credentials() const { return credentials_; }
    /// Of the wire protocol.
    uint16_t version() const { return version_; }
    PathSet& paths() { return paths_; }
    const PathSet& paths() const { return paths_; }
    const PathQuality& quality() const { return paths_.active_gauge().quality(); }
    const Delivery& delivery() const { return delivery_; }
    TimePoint last_heard() const { return last_heard_; }
    size_t queued_bytes() const { return enet_.memory(); }
    bool ready() const { return enet_.ready() && !closed_; }

private:
    friend class Endpoint;

    enum class Frame : uint8_t { Ping = 1, Pong = 2, Close = 3, Relay = 4 };

    void receive(const Path& path, ByteView datagram);
    void flush();
    void tick(TimePoint now);
    bool expired(TimePoint now) const;

    void receive_frame(const Path& path, ByteView frame, TimePoint now);
    void receive_pong(ByteReader reader, TimePoint now);
    PathGauge::Ping ping(const Path& path);
    void transmit(const Path& path, Content content, ByteView payload);
    void request_flush();
    void check_health(TimePoint now);
    void fail(const Disconnect& reason);
    void end(const Disconnect& reason);

    Runtime& runtime_;
    Wire& wire_;
    ConnectionListener* listener_ = nullptr;
    ConnectionLimits limits_;
    Credentials credentials_;
    uint16_t version_;
    Session session_;
    PathSet paths_;
    EnetLink enet_;
    RateLimit incoming_;
    Bytes finish_;
    TimePoint opened_;
    TimePoint repeated_;  ///< When `finish_` or `farewell_` last went out.
    TimePoint last_heard_;
    std::optional<TimePoint> closed_;
    Bytes farewell_;
    bool flush_requested_ = false;
    uint64_t bytes_sent_ = 0;
    uint32_t bytes_received_ = 0;  ///< Wraps, as on the wire.
    Delivery delivery_;
};

}  // namespace throng
