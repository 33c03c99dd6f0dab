// ENet's reliability for one connection, with no socket inside.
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
    /// What ENet adds to a reliable packet that has a datagram to itself.
    static constexpr size_t kOverhead = 10;
    /// ENet would cut a packet into fragments unless the MTU is this much larger.
    static constexpr size_t kFragmentMargin = 28;
    /// ENet holds back what would put more than this in flight.
    static constexpr size_t kWindow = 65536;

    enum class Side { Caller, Called };

    struct Callbacks {
        std::function<void(ByteView)> transmit;
        std::function<void()> on_ready;
        std::function<void(Channel, ByteView)> on_packet;
    };

    /// The reliable packets that have been sent and not acknowledged.
    struct InFlight {
        size_t bytes = 0;
        size_t largest = 0;
        int most_attempts = 0;
        TimePoint oldest = TimePoint::max();  ///< By its latest attempt.
    };

    EnetLink(Side side, size_t mtu, TimePoint now, Callbacks callbacks);
    EnetLink(const EnetLink&) = delete;
    EnetLink& operator=(const EnetLink&) = delete;
    ~EnetLink();

    /// Queues a packet of at most max_message_size() until flush(). Needs ready().
    void send(Channel channel, ByteView packet);
    void flush(TimePoint now);
    void receive(ByteView datagram, TimePoint now);

    /// Flushes, and sends again what was last sent before `lost`: one packet, and more while they
    /// fit `room`. Gives their size.
    size_t resend(TimePoint lost, size_t room, TimePoint now);
    /// Flushes, and sends again what has gone unacknowledged for `patience`, or a few times that
    /// for repeats. For links without feedback.
    void resend_overdue(Duration patience, TimePoint now);

    bool ready() const { return ready_; }
    InFlight in_flight() const;
    /// What flush() would send of acknowledgements.
    size_t acknowledgement_bytes() const;
    /// Whether flush() would send more than those.
    bool has_commands() const;
    /// Whether the other side has used ENet's own disconnect, which Throng never does.
    bool broken() const { return broken_; }
    /// Everything that ENet holds for this link, in both directions.
    size_t memory() const { return port_.allocated; }

private:
    void set_time(TimePoint now);
    void configure_peer();
    void dispatch(const _ENetEvent& event);
    void service_timeouts();

    Callbacks callbacks_;
    EnetPort port_;
    size_t mtu_;
    TimePoint origin_;
    _ENetHost* host_ = nullptr;
    bool ready_ = false;
    bool broken_ = false;
};

}  // namespace throng
