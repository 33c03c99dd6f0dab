// Turns a connection's messages into datagrams and back, at the pace that its link can bear.
//
// A datagram has feedback, unreliable messages and ENet's commands, as far as there are any. ENet
// gets reliable data only at the moment that it may leave, and resends only what feedback shows to
// be lost. So nothing is ever sent again into a queue.
#pragma once

#include "protocol/transport/congestion_control.h"
#include "protocol/transport/enet_link.h"
#include "protocol/transport/feedback.h"
#include "protocol/transport/message_queues.h"
#include "protocol/transport/send_budget.h"

namespace throng {

/// Bytes of messages, by channel.
using ChannelBytes = std::array<uint64_t, kChannelCount>;

class Multiplexer {
public:
    /// Leaves room for sealing a datagram, adding a route and sealing it again for a relay.
    static constexpr size_t kMaxPayload = 1168;
    /// The same for a path MTU of 576, which every IPv4 path has.
    static constexpr size_t kSafePayload = 484;
    /// The flags, the feedback, and the zero before ENet's part.
    static constexpr size_t kPrefixBytes = Feedback::kSize + 2;

    /// `awaited` is false for a datagram that only acknowledges.
    using Transmit = std::function<void(ByteView payload, bool awaited)>;

    struct Demand {
        Channel channel = Channel::Bulk;  ///< The highest that has something due.
        /// When the budgets allow it. The end of time if nothing is due.
        TimePoint ready = TimePoint::max();
        bool waits_for_host = false;
        double urgency = 0;  ///< Among those of one channel.
    };

    /// `enet` must hand its datagrams to on_enet_datagram().
    Multiplexer(EnetLink& enet, Transmit transmit, std::function<void(ByteView)> deliver);

    void push(Channel channel, ByteView message, const SendOptions& options, TimePoint now);
    /// What waits on that channel, and has not left yet.
    size_t queued(Channel channel) const;

    Demand demand(const SendBudget& host, TimePoint now);
    /// Sends one datagram, led by `channel`, with whatever else the budgets allow.
    ChannelBytes send(Channel channel, const SendBudget& host, TimePoint now);
    /// Sends what waits, up to ENet's window, whatever the budgets say.
    void send_last_words(TimePoint now);
    void on_enet_datagram(ByteView datagram);

    // These two are for every datagram that feedback covers, with its size when sealed.
    void on_sent(uint16_t sequence, size_t size, bool awaited, TimePoint now);
    void on_received(uint16_t sequence, size_t size, TimePoint now);
    /// `host_delay` is the part of the queueing delay that is our own uplink's.
    void receive(ByteView payload, Duration host_delay, TimePoint now);
    void on_segment(Channel channel, ByteView segment);
    /// The other side waits for feedback on what we have received.
    void owe_feedback(TimePoint now);

    void on_path_change(Duration least_round_trip, TimePoint now);
    void set_payload_limit(size_t bytes) { payload_limit_ = bytes; }

    const DeliveryTracker& tracker() const { return tracker_; }
    /// What has been settled since the last call.
    DeliveryTracker::Settled take_settled() { return std::exchange(settled_, {}); }
    TimePoint bulk_received() const { return bulk_received_; }
    double rate() const { return control_.rate(); }
    /// Whether the link has lately had to back off to less than a match needs.
    bool is_starved(TimePoint now) const;
    /// Whether the other side has sent what no honest one would.
    bool broken() const { return broken_; }

private:
    ReliableStream& stream(Channel channel) { return streams_[channel == Channel::Bulk ? 1 : 0]; }
    const ReliableStream& stream(Channel channel) const {
        return streams_[channel == Channel::Bulk ? 1 : 0];
    }
    Duration patience() const;
    bool is_stalled(TimePoint now) const;
    TimePoint probe_due(const EnetLink::InFlight& in_flight, TimePoint now) const;
    TimePoint lost_before() const;
    bool has_window(Channel channel, const EnetLink::InFlight& in_flight) const;
    size_t segment_size(const SendBudget& host) const;
    size_t take_segment(Channel channel, size_t room);
    void emit(ByteView enet);
    void on_feedback(const Feedback& feedback, Duration host_delay, TimePoint now);

    EnetLink& enet_;
    Transmit transmit_;
    std::function<void(ByteView)> deliver_;
    UnreliableQueue control_messages_;
    UnreliableQueue unreliable_messages_;
    std::array<ReliableStream, 2> streams_;
    std::array<StreamReassembler, 2> reassemblers_;
    size_t payload_limit_ = kSafePayload;
    bool broken_ = false;

    DeliveryTracker tracker_;
    DeliveryTracker::Settled settled_;
    CongestionControl control_;
    SendBudget budget_;
    TimePoint sent_ = kLongAgo;  ///< The last datagram that must be answered.
    TimePoint sent_unreliable_ = kLongAgo;
    bool is_sending_ = false;  ///< Else what leaves is a relay frame, whose own link has a budget.
    int probes_ = 0;           ///< Since the last feedback.

    // The datagram that is being put together.
    ByteWriter messages_;
    bool is_probe_ = false;
    bool is_awaited_ = false;
    TimePoint now_;

    Feedback feedback_;
    TimePoint limited_at_ = kLongAgo;
    TimePoint received_ = kLongAgo;
    TimePoint bulk_received_ = kLongAgo;
    TimePoint fed_back_ = kLongAgo;
    TimePoint feedback_due_ = TimePoint::max();
    size_t unreported_bytes_ = 0;
};

}  // namespace throng
