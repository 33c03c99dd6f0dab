#include "protocol/transport/enet_link.h"

#include <enet/enet.h>

namespace throng {
namespace {

/// Liveness is the connection's business, so ENet's pings and timeouts are put out of reach.
constexpr enet_uint32 kNeverMs = 12 * 3600 * 1000;
constexpr int kMaxBackoffDoublings = 3;
/// By ENet's channel id.
constexpr std::array kEnetChannels{Channel::Reliable, Channel::Unreliable, Channel::Bulk};

void move_all(ENetList& from, ENetList& to) {
    if (!enet_list_empty(&from)) {
        enet_list_move(enet_list_begin(&to), enet_list_front(&from), enet_list_back(&from));
    }
}

template <typename Visit>
void for_each_in_flight(ENetHost* host, Visit visit) {
    ENetList* in_flight = &host->peers->sentReliableCommands;
    for (ENetListIterator node = enet_list_begin(in_flight); node != enet_list_end(in_flight);
         node = enet_list_next(node)) {
        visit(*reinterpret_cast<ENetOutgoingCommand*>(node));
    }
}

}  // namespace

EnetLink::EnetLink(Side side, size_t mtu, TimePoint now, Callbacks callbacks)
    : callbacks_(std::move(callbacks)),
      port_{.transmit = callbacks_.transmit},
      mtu_(mtu),
      origin_(now) {
    const EnetPort::Scope scope(port_);
    set_time(now);
    host_ = enet_host_create(nullptr, 1, kEnetChannels.size(), 0, 0);
    THRONG_ASSERT(host_ != nullptr);
    host_->randomSeed = 0;  // ENet mixes in a pointer, which would make simulations differ.
    host_->maximumPacketSize = max_message_size(Channel::Reliable);
    configure_peer();
    if (side == Side::Caller) {
        const ENetAddress nowhere{};
        enet_host_connect(host_, &nowhere, kEnetChannels.size(), 0);
    }
}

EnetLink::~EnetLink() {
    const EnetPort::Scope scope(port_);
    enet_host_destroy(host_);
}

void EnetLink::send(Channel channel, ByteView packet) {
    const EnetPort::Scope scope(port_);
    ENetPacket* made = enet_packet_create(
        packet.data(), packet.size(),
        is_reliable(channel) ? ENET_PACKET_FLAG_RELIABLE : ENET_PACKET_FLAG_UNSEQUENCED);
    const enet_uint8 id = channel == Channel::Reliable ? 0 : channel == Channel::Bulk ? 2 : 1;
    if (enet_peer_send(host_->peers, id, made) != 0) {
        enet_packet_destroy(made);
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
    host_->peers->nextTimeout = port_.now_ms + 1;  // Resending is left to our callers.
    // ENet would first send what it has, but acknowledgements wait for a datagram to share.
    ENetList waiting;
    enet_list_clear(&waiting);
    move_all(host_->peers->acknowledgements, waiting);
    ENetEvent event;
    const bool has_event = enet_host_service(host_, &event, 0) > 0;
    move_all(waiting, host_->peers->acknowledgements);
    if (has_event) {
        dispatch(event);
    }
    port_.incoming = {};
    while (enet_host_check_events(host_, &event) > 0) {
        dispatch(event);
    }
}

size_t EnetLink::resend(TimePoint lost, size_t room, TimePoint now) {
    set_time(now);
    size_t bytes = 0;
    for_each_in_flight(host_, [&](ENetOutgoingCommand& command) {
        const size_t size = command.fragmentLength + kOverhead;
        const bool again =
            origin_ + 1ms * command.sentTime <= lost && (bytes == 0 || bytes + size <= room);
        bytes += again ? size : 0;
        command.roundTripTimeout = again ? 0 : kNeverMs;
    });
    service_timeouts();
    return bytes;
}

// ENet's own timeout has no floor, so a calm link resends at every hiccup, and no ceiling, so
// after an outage it waits as long again as the outage lasted.
void EnetLink::resend_overdue(Duration patience, TimePoint now) {
    if (enet_list_empty(&host_->peers->sentReliableCommands)) {
        return;
    }
    set_time(now);
    for_each_in_flight(host_, [patience](ENetOutgoingCommand& command) {
        const int doublings = std::clamp(command.sendAttempts - 1, 0, kMaxBackoffDoublings);
        command.roundTripTimeout = static_cast<enet_uint32>(whole_ms(patience)) << doublings;
    });
    service_timeouts();
}

EnetLink::InFlight EnetLink::in_flight() const {
    InFlight found{.bytes = host_->peers->reliableDataInTransit};
    for_each_in_flight(host_, [&](const ENetOutgoingCommand& command) {
        found.largest = std::max<size_t>(found.largest, command.fragmentLength);
        found.most_attempts = std::max<int>(found.most_attempts, command.sendAttempts);
        found.oldest = std::min<TimePoint>(found.oldest, origin_ + 1ms * command.sentTime);
    });
    return found;
}

size_t EnetLink::acknowledgement_bytes() const {
    return enet_list_size(&host_->peers->acknowledgements) * sizeof(ENetProtocolAcknowledge);
}

bool EnetLink::has_commands() const {
    return !enet_list_empty(&host_->peers->outgoingCommands);
}

void EnetLink::service_timeouts() {
    const EnetPort::Scope scope(port_);
    host_->peers->nextTimeout = port_.now_ms;
    enet_host_service(host_, nullptr, 0);
}

void EnetLink::set_time(TimePoint now) {
    // ENet reads a time of zero as "not yet".
    port_.now_ms = static_cast<uint32_t>(whole_ms(now - origin_) + 1);
}

void EnetLink::configure_peer() {
    ENetPeer* peer = host_->peers;
    peer->mtu = mtu_;
    peer->packetThrottleDeceleration = 0;  // ENet would drop movement whenever the delay varies.
    enet_peer_ping_interval(peer, kNeverMs);
    enet_peer_timeout(peer, 0, kNeverMs, kNeverMs);
}

void EnetLink::dispatch(const ENetEvent& event) {
    if (event.type == ENET_EVENT_TYPE_RECEIVE) {
        const std::unique_ptr<ENetPacket, decltype(&enet_packet_destroy)> packet(
            event.packet, &enet_packet_destroy);
        callbacks_.on_packet(kEnetChannels.at(event.channelID),
                             ByteView(packet->data, packet->dataLength));
    } else if (event.type == ENET_EVENT_TYPE_CONNECT && !ready_) {
        configure_peer();  // The caller's connect command has overwritten the settings.
        ready_ = true;
        callbacks_.on_ready();
    } else {
        broken_ = true;
    }
}

}  // namespace throng
