// An encrypted connection to one other host: messages, paced and sealed, on the best path.
#pragma once

#include "protocol/transport/disconnect.h"
#include "protocol/transport/mtu_probe.h"
#include "protocol/transport/pacer.h"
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
    virtual Pacer& pacer() = 0;
};

struct ConnectionLimits {
    /// How long pings may go unanswered on every path.
    Duration timeout = 10s;
    /// What may wait on each reliable channel, and what the other side may make us hold.
    size_t queue_bytes = size_t{2} << 20;
    /// For owners that cannot do without a message: one that does not fit ends the connection.
    bool closes_when_full = false;
    /// Beyond this, incoming datagrams are dropped. A second's worth may come at once.
    double datagrams_per_second = 2000;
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

    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() { wire_.pacer().forget(*this); }

    void set_listener(ConnectionListener& listener) { listener_ = &listener; }

    /// Fails, and leaves the connection as it was, if the message is too large, comes too early or
    /// does not fit the queue. A reliable one that is accepted arrives while the connection lasts.
    Result<void> send(Channel channel, ByteView message, const SendOptions& options = {});
    /// Finds out whether the path carries full datagrams, which otherwise waits until they are due.
    void probe_mtu() { mtu_.want(); }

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
    TimePoint last_heard() const { return last_heard_; }
    /// When bulk data last came, even part of a message.
    TimePoint bulk_received() const { return mux_ ? mux_->bulk_received() : kLongAgo; }
    /// What waits for the budget on that channel.
    size_t queued_bytes(Channel channel) const { return mux_ ? mux_->queued(channel) : 0; }
    /// Reliable data that waits, or has not been acknowledged.
    size_t unacknowledged_bytes() const;
    /// All that it holds, in both directions.
    size_t queued_bytes() const;
    /// This link's budget, in bytes a second.
    double send_rate() const { return mux_ ? mux_->rate() : 0; }
    /// On the way to the other side, our own uplink included.
    Duration queue_delay() const { return mux_ ? mux_->tracker().queue_delay().forward() : 0s; }
    /// The same for the way back.
    Duration queue_delay_back() const {
        return mux_ ? mux_->tracker().round_trip() - quality().least_round_trip - queue_delay()
                    : 0s;
    }
    /// Whether full datagrams vanish on the path, so that we send small ones.
    bool has_small_mtu() const { return mtu_.is_narrow(); }
    bool ready() const { return enet_.ready() && !closed_; }

private:
    friend class Endpoint;
    friend class Pacer;

    enum class Frame : uint8_t { Ping = 1, Pong = 2, Close = 3, Relay = 4, Probe = 5, Probed = 6 };

    void receive(const Path& path, ByteView datagram);
    Multiplexer::Demand demand(const SendBudget& host, TimePoint now);
    ChannelBytes flush(Channel channel, const SendBudget& host, TimePoint now);
    void tick(TimePoint now);
    bool expired(TimePoint now) const;

    void receive_frame(const Path& path, ByteView frame, TimePoint now);
    void deliver(ByteView message);
    void follow_path(TimePoint now);
    std::optional<PathGauge::Ping> ping(const Path& path, bool hurried);
    /// `awaited` is set for the datagrams that feedback covers; see DeliveryTracker.
    void transmit(const Path& path, Content content, ByteView payload,
                  std::optional<bool> awaited = std::nullopt);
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
    Path path_;  ///< The active one, as of the last look.
    MtuProbe mtu_;
    size_t reliable_bytes_ = 0;  ///< Accepted while on that path.
    EnetLink enet_;
    /// Empty in version 1, where ENet carries whole messages and no budget applies.
    std::optional<Multiplexer> mux_;
    RateLimit incoming_;
    Bytes finish_;
    TimePoint opened_;
    TimePoint repeated_;  ///< When `finish_` or `farewell_` last went out.
    TimePoint last_heard_;
    std::optional<TimePoint> closed_;
    Bytes farewell_;
    bool awake_ = false;  ///< The pacer has it on its list.
    bool overflowed_ = false;
    bool flushed_ = false;  ///< Without a multiplexer: ENet has sent all that its window allows.
    uint32_t bytes_received_ = 0;  ///< Wraps, as on the wire.
};

}  // namespace throng
