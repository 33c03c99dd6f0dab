#include "protocol/transport/connection.h"

#include "shared/text.h"

namespace throng {
namespace {

/// A closed connection stays for this long, to repeat its reason to a side that missed it.
constexpr Duration kLinger = 3s;
constexpr Duration kRepeatInterval = 200ms;

static_assert(EnetLink::kMtu + Session::kOverhead + 1 + Route::kMaxEncodedSize <=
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
             [this](const Path& path) { return ping(path); }),
      enet_(handshake.finish.empty() ? EnetLink::Side::Called : EnetLink::Side::Caller,
            runtime.now(),
            {.transmit =
                 [this](ByteView datagram) { transmit(paths_.active(), Content::Enet, datagram); },
             .on_ready =
                 [this] {
                     if (listener_ != nullptr) {
                         listener_->on_ready(*this);
                     }
                 },
             .on_message =
                 [this](ByteView message) {
                     if (listener_ != nullptr) {
                         listener_->on_message(*this, message);
                     }
                 }}),
      incoming_(limits.datagrams_per_second, limits.datagrams_per_second),
      finish_(std::move(handshake.finish)),
      opened_(runtime.now()),
      repeated_(opened_),
      last_heard_(opened_) {
    if (!finish_.empty()) {
        wire_.transmit(paths_.active(), finish_);
        request_flush();
    }
}

Result<void> Connection::send(Channel channel, ByteView message) {
    if (message.size() > max_message_size(channel)) {
        return bad_input("a message of {} bytes is over this channel's limit of {} bytes",
                         message.size(), max_message_size(channel));
    }
    if (!ready()) {
        return failure("the connection is not open");
    }
    if (queued_bytes() > limits_.queue_bytes) {
        return failure("the connection's queue is over its limit of {} bytes", limits_.queue_bytes);
    }
    enet_.send(channel, message);
    request_flush();
    return {};
}

void Connection::relay(const RelayFrame& frame) {
    if (const auto direct = paths_.direct(); direct && !closed_) {
        ByteWriter writer;
        frame.route.encode(writer.number(raw(Frame::Relay), 1));
        transmit(direct->first, Content::Control, writer.append(frame.datagram).view());
    }
}

void Connection::close(const Disconnect& reason) {
    if (closed_) {
        return;
    }
    listener_ = nullptr;
    enet_.flush(runtime_.now());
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
    if (opened->content == Content::Control) {
        receive_frame(path, opened->payload, now);
        return;
    }
    enet_.receive(opened->payload, now);
    if (enet_.has_output()) {
        request_flush();
    }
    check_health(now);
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
        receive_pong(reader, now);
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

void Connection::receive_pong(ByteReader reader, TimePoint now) {
    const auto token = reader.number<uint32_t>();
    const auto arrived = reader.number<uint32_t>();
    const auto ping = reader.finished() ? paths_.answered(token, now) : std::nullopt;
    if (ping && ping->bytes_sent > delivery_.sent) {
        const auto gained =
            static_cast<int32_t>(arrived - static_cast<uint32_t>(delivery_.arrived));
        delivery_ = {ping->bytes_sent, delivery_.arrived + std::max(gained, 0)};
    }
}

PathGauge::Ping Connection::ping(const Path& path) {
    const auto token = static_cast<uint32_t>(runtime_.random_number());
    transmit(path, Content::Control,
             ByteWriter().number(raw(Frame::Ping), 1).number(token, 4).number(0, 4).view());
    return {token, runtime_.now(), bytes_sent_};
}

void Connection::transmit(const Path& path, Content content, ByteView payload) {
    if (payload.size() <= Session::kMaxPayload) {
        DatagramBuffer buffer;
        const ByteView datagram = session_.seal(content, payload, runtime_.now(), buffer);
        bytes_sent_ += datagram.size();
        wire_.transmit(path, datagram);
    }
}

void Connection::request_flush() {
    if (!std::exchange(flush_requested_, true)) {
        wire_.flush_soon(*this);
    }
}

void Connection::flush() {
    flush_requested_ = false;
    if (!closed_) {
        enet_.flush(runtime_.now());
    }
}

void Connection::tick(TimePoint now) {
    if (closed_) {
        return;
    }
    if (!finish_.empty() && now - repeated_ >= kRepeatInterval) {
        repeated_ = now;
        wire_.transmit(paths_.active(), finish_);
    }
    paths_.tick(now);
    paths_.note_attempts(enet_.retransmit(now, quality().patience()), now);
    check_health(now);
}

bool Connection::expired(TimePoint now) const {
    return closed_ && now - *closed_ > kLinger && !flush_requested_;
}

void Connection::check_health(TimePoint now) {
    if (closed_) {
        return;
    }
    if (now - (enet_.ready() ? paths_.last_answer() : opened_) > limits_.timeout) {
        fail({DisconnectCode::TimedOut,
              fmt::format("no answer for {:g} s", in_seconds(limits_.timeout))});
    } else if (queued_bytes() > limits_.queue_bytes) {
        fail({DisconnectCode::QueueFull,
              fmt::format("more than {} bytes were waiting, because one side is not reading",
                          limits_.queue_bytes)});
    } else if (enet_.broken()) {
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
