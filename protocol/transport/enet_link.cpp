#include "protocol/transport/enet_link.h"

#include <enet/enet.h>

namespace throng {
namespace {

/// Liveness is the connection's business, so ENet's pings and timeouts are put out of reach.
constexpr enet_uint32 kNeverMs = 12 * 3600 * 1000;
constexpr int kMaxBackoffDoublings = 2;

}  // namespace

EnetLink::EnetLink(Side side, TimePoint now, Callbacks callbacks)
    : callbacks_(std::move(callbacks)), port_{.transmit = callbacks_.transmit}, origin_(now) {
    const EnetPort::Scope scope(port_);
    set_time(now);
    host_ = enet_host_create(nullptr, 1, kChannelCount, 0, 0);
    THRONG_ASSERT(host_ != nullptr);
    host_->randomSeed = 0;  // ENet mixes in a pointer, which would make simulations differ.
    host_->maximumPacketSize = max_message_size(Channel::Reliable);
    configure_peer();
    if (side == Side::Caller) {
        const ENetAddress nowhere{};
        enet_host_connect(host_, &nowhere, kChannelCount, 0);
    }
}

EnetLink::~EnetLink() {
    const EnetPort::Scope scope(port_);
    enet_host_destroy(host_);
}

void EnetLink::send(Channel channel, ByteView message) {
    const EnetPort::Scope scope(port_);
    ENetPacket* packet = enet_packet_create(
        message.data(), message.size(),
        channel == Channel::Unreliable ? ENET_PACKET_FLAG_UNSEQUENCED : ENET_PACKET_FLAG_RELIABLE);
    if (enet_peer_send(host_->peers, static_cast<enet_uint8>(channel), packet) != 0) {
        enet_packet_destroy(packet);
        broken_ = true;
    }
}

void EnetLink::flush(TimePoint now) {
    const EnetPort::Scope scope(port_);
    set_time(now);
    enet_host_flush(host_);
}

void EnetLink::receive(ByteView datagram, TimePoint now) {
    const EnetPort::Scope scope(port_);
    set_time(now);
    port_.incoming = datagram;
    host_->peers->nextTimeout = port_.now_ms + 1;  // Resending is left to retransmit().
    ENetEvent event;
    if (enet_host_service(host_, &event, 0) > 0) {
        dispatch(event);
    }
    port_.incoming = {};
    while (enet_host_check_events(host_, &event) > 0) {
        dispatch(event);
    }
}

// ENet's own timeout has no floor, so a calm link resends at every hiccup, and no ceiling, so
// after an outage it waits as long again as the outage lasted.
int EnetLink::retransmit(TimePoint now, Duration patience) {
    ENetList* in_flight = &host_->peers->sentReliableCommands;
    if (enet_list_empty(in_flight)) {
        return 0;
    }
    int most_attempts = 0;
    const EnetPort::Scope scope(port_);
    set_time(now);
    for (ENetListIterator node = enet_list_begin(in_flight); node != enet_list_end(in_flight);
         node = enet_list_next(node)) {
        auto* command = reinterpret_cast<ENetOutgoingCommand*>(node);
        most_attempts = std::max<int>(most_attempts, command->sendAttempts);
        const int doublings = std::clamp(command->sendAttempts - 2, 0, kMaxBackoffDoublings);
        command->roundTripTimeout = static_cast<enet_uint32>(whole_ms(patience)) << doublings;
    }
    host_->peers->nextTimeout = port_.now_ms;
    enet_host_service(host_, nullptr, 0);
    return most_attempts;
}

bool EnetLink::has_output() const {
    return !enet_list_empty(&host_->peers->acknowledgements) ||
           !enet_list_empty(&host_->peers->outgoingCommands);
}

void EnetLink::set_time(TimePoint now) {
    // ENet reads a time of zero as "not yet".
    port_.now_ms = static_cast<uint32_t>(whole_ms(now - origin_) + 1);
}

void EnetLink::configure_peer() {
    ENetPeer* peer = host_->peers;
    peer->mtu = kMtu;
    peer->packetThrottleDeceleration = 0;  // ENet would drop movement whenever the delay varies.
    enet_peer_ping_interval(peer, kNeverMs);
    enet_peer_timeout(peer, 0, kNeverMs, kNeverMs);
}

void EnetLink::dispatch(const ENetEvent& event) {
    if (event.type == ENET_EVENT_TYPE_RECEIVE) {
        const std::unique_ptr<ENetPacket, decltype(&enet_packet_destroy)> packet(
            event.packet, &enet_packet_destroy);
        callbacks_.on_message(ByteView(packet->data, packet->dataLength));
    } else if (event.type == ENET_EVENT_TYPE_CONNECT && !ready_) {
        configure_peer();  // The caller's connect command has overwritten the settings.
        ready_ = true;
        callbacks_.on_ready();
    } else {
        broken_ = true;
    }
}

}  // namespace throng
