// ENet's channels, reliability and fragments for one connection, with no socket inside.
//
// Each link has an ENet host of its own with a single peer. So work on one link never scans the
// others, ENet never sees a real address, and its limit of 4,095 peers does not apply.
#pragma once

#include <memory>

#include "protocol/transport/channel.h"
#include "protocol/transport/enet_platform.h"

struct _ENetHost;
struct _ENetEvent;

namespace throng {

class EnetLink {
public:
    /// Leaves room for sealing a datagram, adding a route and sealing it again for a relay.
    static constexpr size_t kMtu = 1168;

    enum class Side { Caller, Called };

    struct Callbacks {
        std::function<void(ByteView)> transmit;
        std::function<void()> on_ready;
        std::function<void(ByteView)> on_message;
    };

    EnetLink(Side side, TimePoint now, Callbacks callbacks);
    EnetLink(const EnetLink&) = delete;
    EnetLink& operator=(const EnetLink&) = delete;
    ~EnetLink();

    /// Queues a message of at most max_message_size() until flush(). Needs ready().
    void send(Channel channel, ByteView message);
    void flush(TimePoint now);
    void receive(ByteView datagram, TimePoint now);

    /// Sends again what has gone unacknowledged for `patience`, or a few times that for repeats.
    /// Gives how often the unluckiest of those has been sent.
    int retransmit(TimePoint now, Duration patience);

    bool ready() const { return ready_; }
    /// Whether receive() has left something for flush() to send.
    bool has_output() const;
    /// Whether the other side has used ENet's own disconnect, which Throng never does.
    bool broken() const { return broken_; }
    /// Everything that ENet holds for this link, in both directions.
    size_t memory() const { return port_.allocated; }

private:
    void set_time(TimePoint now);
    void configure_peer();
    void dispatch(const _ENetEvent& event);

    Callbacks callbacks_;
    EnetPort port_;
    TimePoint origin_;
    _ENetHost* host_ = nullptr;
    bool ready_ = false;
    bool broken_ = false;
};

}  // namespace throng
