#include "protocol/transport/connection.h"

#include "shared/text.h"

namespace throng {
namespace {

/// A closed connection stays for this long, to repeat its reason to a side that missed it.
constexpr Duration kLinger = 3s;
constexpr Duration kRepeatInterval = 200ms;
constexpr int kAttemptsWhenChoked = 4;
constexpr int kAttemptsOnNarrowedPath = 6;
constexpr size_t kBytesWorthAProbe = 10000;

static_assert(Multiplexer::kMaxPayload + Session::kOverhead + 1 + Route::kMaxEncodedSize <=
              Session::kMaxPayload);
static_assert(PathSet::kPingSize == Session::kOverhead + 9);

}  // namespace

Connection::Connection(Runtime& runtime, Wire& wire, Handshake handshake,
                       const ConnectionLimits& limits)
    : runtime_(runtime),
      wire_(wire),
      limits_(limits),
      credentials_(handshake.credentials),
      version_(handshake.version),
      session_(handshake.remote_id, handshake.keys, runtime.now()),
      paths_(handshake.path, runtime.now(), handshake.round_trip,
             [this](const Path& path, bool hurried) { return ping(path, hurried); }),
      path_(handshake.path),
      enet_(handshake.finish.empty() ? EnetLink::Side::Called : EnetLink::Side::Caller,
            Multiplexer::kMaxPayload - (version_ > 1 ? Multiplexer::kPrefixBytes : 0),
            runtime.now(),
            {.transmit =
                 [this](ByteView datagram) {
                     mux_ ? mux_->on_enet_datagram(datagram)
                          : transmit(paths_.active(), Content::Data, datagram);
                 },
             .on_ready =
                 [this] {
                     if (listener_ != nullptr) {
                         listener_->on_ready(*this);
                     }
                 },
             .on_packet =
                 [this](Channel channel, ByteView packet) {
                     mux_ ? mux_->on_segment(channel, packet) : deliver(packet);
                 }}),
      incoming_(limits.datagrams_per_second, limits.datagrams_per_second),
      finish_(std::move(handshake.finish)),
      opened_(runtime.now()),
      repeated_(opened_),
      last_heard_(opened_) {
    if (version_ > 1) {
        mux_.emplace(
            enet_,
            [this](ByteView payload, bool awaited) {
                transmit(paths_.active(), Content::Data, payload, awaited);
            },
            [this](ByteView message) { deliver(message); });
    }
    if (!finish_.empty()) {
        wire_.transmit(paths_.active(), finish_);
        wire_.pacer().wake(*this);
    }
}

Result<void> Connection::send(Channel channel, ByteView message, const SendOptions& options) {
    if (message.size() > max_message_size(channel)) {
        return bad_input("a message of {} bytes is over this channel's limit of {} bytes",
                         message.size(), max_message_size(channel));
    }
    if (!ready()) {
        return failure("the connection is not open");
    }
    const size_t queued = mux_ ? mux_->queued(channel) : enet_.memory();
    if (queued + message.size() > limits_.queue_bytes) {
        overflowed_ = overflowed_ || limits_.closes_when_full;
        return failure("{} bytes are waiting for this link already, and it holds at most {}",
                       queued, limits_.queue_bytes);
    }
    if (mux_) {
        mux_->push(channel, message, options, runtime_.now());
    } else {
        enet_.send(channel, message);
        flushed_ = false;
    }
    reliable_bytes_ += is_reliable(channel) ? message.size() : 0;
    if (options.may_wait == 0s || !mux_) {
        wire_.pacer().wake(*this);
    }
    return {};
}

size_t Connection::unacknowledged_bytes() const {
    return queued_bytes(Channel::Reliable) + queued_bytes(Channel::Bulk) + enet_.in_flight().bytes;
}

size_t Connection::queued_bytes() const {
    return enet_.memory() + queued_bytes(Channel::Reliable) + queued_bytes(Channel::Unreliable) +
           queued_bytes(Channel::Bulk);
}

void Connection::relay(const RelayFrame& frame) {
    if (const auto direct = paths_.direct(); direct && !closed_) {
        ByteWriter writer;
        frame.route.encode(writer.number(raw(Frame::Relay), 1));
        transmit(direct->first, Content::Control, writer.append(frame.datagram).view(), true);
    }
}

void Connection::close(const Disconnect& reason) {
    if (closed_) {
        return;
    }
    listener_ = nullptr;
    mux_ ? mux_->send_last_words(runtime_.now()) : enet_.flush(runtime_.now());
    closed_ = runtime_.now();
    farewell_ = ByteWriter()
                    .number(raw(Frame::Close), 1)
                    .number(raw(reason.code), 1)
                    .append(bytes_of(std::string_view(reason.sentence).substr(0, kMaxSentence)))
                    .take();
    // Twice, since a program that is leaving will not be there to repeat it.
    transmit(paths_.active(), Content::Control, farewell_);
    transmit(paths_.active(), Content::Control, farewell_);
}

void Connection::receive(const Path& path, ByteView datagram) {
    const TimePoint now = runtime_.now();
    DatagramBuffer buffer;
    const auto opened = session_.open(datagram, now, buffer);
    if (!opened) {
        return;
    }
    if (closed_) {
        if (!farewell_.empty() && now - repeated_ >= kRepeatInterval) {
            repeated_ = now;
            transmit(paths_.active(), Content::Control, farewell_);
        }
        return;
    }
    if (!incoming_.allow(now)) {
        return;
    }
    finish_.clear();
    last_heard_ = now;
    bytes_received_ += static_cast<uint32_t>(datagram.size());
    paths_.heard_on(path, datagram.size(), now);
    const bool is_frame = opened->content == Content::Control;
    const bool is_relayed =
        is_frame && !opened->payload.empty() && opened->payload[0] == raw(Frame::Relay);
    if (mux_ && (!is_frame || is_relayed)) {
        mux_->on_received(Session::sequence_of(datagram), datagram.size(), now);
    }
    if (mux_ && is_relayed) {
        mux_->owe_feedback(now);
    }
    if (is_frame) {
        receive_frame(path, opened->payload, now);
        follow_path(now);
        return;
    }
    if (mux_) {
        mux_->receive(opened->payload, wire_.pacer().queue_delay(), now);
        paths_.confirm(mux_->tracker().confirmed(), now);
    } else {
        enet_.receive(opened->payload, now);
        flushed_ = false;
    }
    if (demand(wire_.pacer().budget(), now).ready != TimePoint::max()) {
        wire_.pacer().wake(*this);
    }
    check_health(now);
}

void Connection::deliver(ByteView message) {
    if (listener_ != nullptr) {
        listener_->on_message(*this, message);
    }
}

void Connection::receive_frame(const Path& path, ByteView frame, TimePoint now) {
    ByteReader reader(frame);
    switch (reader.number<Frame>()) {
    case Frame::Ping:
        if (reader.rest().size() == 8 && paths_.may_answer(path)) {
            ByteWriter pong;
            pong.number(raw(Frame::Pong), 1).append(reader.take(4)).number(bytes_received_, 4);
            transmit(path, Content::Control, pong.view());
        }
        break;
    case Frame::Pong:
        if (const auto token = reader.number<uint32_t>(); reader.rest().size() == 4) {
            paths_.answered(token, now);
        }
        break;
    case Frame::Probe:
        transmit(paths_.active(), Content::Control, std::array{raw(Frame::Probed)});
        break;
    case Frame::Probed:
        mtu_.on_answer();
        break;
    case Frame::Close: {
        const auto code = reader.number<DisconnectCode>();
        end({code, printable(string_of(reader.rest()).substr(0, kMaxSentence))});
        break;
    }
    case Frame::Relay: {
        // Frames inside frames would let a peer nest them without bound.
        const auto relayed = RelayFrame::decode(reader.rest());
        if (relayed && listener_ != nullptr && kind_of(path) == PathKind::Direct) {
            listener_->on_relay_frame(*this, *relayed);
        }
        break;
    }
    }
}

std::optional<PathGauge::Ping> Connection::ping(const Path& path, bool hurried) {
    if (hurried && !wire_.pacer().allows_hurried_ping()) {
        return std::nullopt;
    }
    const auto token = static_cast<uint32_t>(runtime_.random_number());
    transmit(path, Content::Control,
             ByteWriter().number(raw(Frame::Ping), 1).number(token, 4).number(0, 4).view());
    return PathGauge::Ping{token, runtime_.now()};
}

void Connection::transmit(const Path& path, Content content, ByteView payload,
                          std::optional<bool> awaited) {
    if (payload.size() <= Session::kMaxPayload) {
        DatagramBuffer buffer;
        const TimePoint now = runtime_.now();
        const ByteView datagram = session_.seal(content, payload, now, buffer);
        if (mux_ && awaited) {
            mux_->on_sent(Session::sequence_of(datagram), datagram.size(), *awaited, now);
        }
        wire_.transmit(path, datagram);
    }
}

Multiplexer::Demand Connection::demand(const SendBudget& host, TimePoint now) {
    if (closed_) {
        return {};
    }
    if (mux_) {
        return mux_->demand(host, now);
    }
    const bool has_output =
        !flushed_ && (enet_.has_commands() || enet_.acknowledgement_bytes() > 0);
    return {Channel::Control, has_output ? host.ready_at(Channel::Control, now) : TimePoint::max()};
}

ChannelBytes Connection::flush(Channel channel, const SendBudget& host, TimePoint now) {
    if (mux_) {
        return mux_->send(channel, host, now);
    }
    enet_.flush(now);
    flushed_ = true;
    return {};
}

void Connection::follow_path(TimePoint now) {
    if (!mux_ || closed_) {
        return;
    }
    if (path_ != paths_.active()) {
        path_ = paths_.active();
        mux_->on_path_change(quality().least_round_trip, now);
        mtu_ = {};
        reliable_bytes_ = 0;
        wire_.pacer().wake(*this);
    }
    if (reliable_bytes_ > kBytesWorthAProbe ||
        enet_.in_flight().largest > Multiplexer::kSafePayload) {
        mtu_.want();
    }
    if (wire_.pacer().budget().allows(Channel::Bulk, now) &&
        mtu_.is_due(paths_.last_confirmed(), now)) {
        Bytes probe(kind_of(path_) == PathKind::Direct ? Session::kMaxPayload
                                                       : Multiplexer::kMaxPayload);
        probe[0] = raw(Frame::Probe);
        transmit(path_, Content::Control, probe);
    }
    mux_->set_payload_limit(mtu_.is_wide() ? Multiplexer::kMaxPayload : Multiplexer::kSafePayload);
}

void Connection::tick(TimePoint now) {
    if (closed_) {
        return;
    }
    if (!finish_.empty() && now - repeated_ >= kRepeatInterval) {
        repeated_ = now;
        wire_.transmit(paths_.active(), finish_);
    }
    Pacer& pacer = wire_.pacer();
    paths_.tick(now);
    const EnetLink::InFlight in_flight = enet_.in_flight();
    paths_.note_flow(
        in_flight.most_attempts >= kAttemptsWhenChoked || (mux_ && mux_->is_starved(now)), now);
    follow_path(now);
    if (!mux_) {
        enet_.resend_overdue(quality().patience(), now);
    } else if (kind_of(path_) == PathKind::Direct) {
        pacer.measure(*mux_, now);
    }
    if (!awake_ && demand(pacer.budget(), now).ready != TimePoint::max()) {
        pacer.wake(*this);
    }
    // The path may have narrowed. What was cut to size for a wider one cannot be cut again.
    if (in_flight.largest > Multiplexer::kSafePayload &&
        in_flight.most_attempts > kAttemptsOnNarrowedPath) {
        if (mtu_.is_narrow()) {
            fail({DisconnectCode::TimedOut, kSmallMtu});
        }
        mtu_.doubt();
    }
    check_health(now);
}

bool Connection::expired(TimePoint now) const {
    return closed_ && now - *closed_ > kLinger;
}

void Connection::check_health(TimePoint now) {
    if (closed_) {
        return;
    }
    if (now - (enet_.ready() ? paths_.last_answer() : opened_) > limits_.timeout) {
        fail({DisconnectCode::TimedOut,
              fmt::format("no answer for {:g} s", in_seconds(limits_.timeout))});
    } else if (overflowed_ || enet_.memory() > limits_.queue_bytes) {
        fail({DisconnectCode::QueueFull,
              fmt::format("more than {} bytes were waiting, because one side is not reading",
                          limits_.queue_bytes)});
    } else if (enet_.broken() || (mux_ && mux_->broken())) {
        fail({DisconnectCode::ProtocolViolation, "the ENet session was broken off"});
    }
}

void Connection::fail(const Disconnect& reason) {
    ConnectionListener* listener = listener_;
    close(reason);
    listener_ = listener;
    end(reason);
}

void Connection::end(const Disconnect& reason) {
    closed_ = runtime_.now();
    if (ConnectionListener* listener = std::exchange(listener_, nullptr)) {
        listener->on_closed(*this, reason);
    }
}

}  // namespace throng
