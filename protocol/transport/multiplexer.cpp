#include "protocol/transport/multiplexer.h"

#include "shared/ids.h"

namespace throng {
namespace {

constexpr uint8_t kHasFeedback = 1;
constexpr uint8_t kIsProbe = 2;

constexpr CongestionControl::Rates kLinkRates{.least = 700, .first = 48000, .idle = 48000};

constexpr double kStarvedRate = 4000;
constexpr Duration kStarvedFor = 3s;

// Senders that share a receiver's downlink cannot agree on priorities. So each bears a longer
// queue the more its data matters, and the others yield first.
constexpr Duration kDelayTargetForBulk = 30ms;
constexpr Duration kDelayTarget = 70ms;
constexpr Duration kDelayTargetForReliable = 150ms;
constexpr double kWeightOfReliable = 4;

/// Feedback rides along this often, and is sent by itself after the next two.
constexpr Duration kFeedbackInterval = 50ms;
constexpr Duration kFeedbackDelay = 400ms;
constexpr Duration kAcknowledgementDelay = 60ms;
constexpr size_t kBytesUntilFeedback = 2400;

/// Without feedback for this long beyond the round trip, only probes leave.
constexpr Duration kUntilStalled = kFeedbackDelay + 200ms;
constexpr Duration kLongestProbeInterval = 300ms;
constexpr int kProbesWithData = 2;

constexpr size_t kLeastSegment = 400;
/// A segment takes no longer than this on the line, so that movement never waits long behind one.
constexpr double kSegmentSeconds = 0.03;
/// Unreliable messages up to this size cost less than a datagram's headers, and always ride along.
constexpr size_t kSmallMessages = 96;

}  // namespace

Multiplexer::Multiplexer(EnetLink& enet, Transmit transmit, std::function<void(ByteView)> deliver)
    : enet_(enet),
      transmit_(std::move(transmit)),
      deliver_(std::move(deliver)),
      control_(kLinkRates),
      budget_(kLinkRates.first) {}

void Multiplexer::push(Channel channel, ByteView message, const SendOptions& options,
                       TimePoint now) {
    if (is_reliable(channel)) {
        stream(channel).push(message, now + options.may_wait);
    } else {
        (channel == Channel::Control ? control_messages_ : unreliable_messages_)
            .push(message, options, now);
    }
}

size_t Multiplexer::queued(Channel channel) const {
    if (is_reliable(channel)) {
        return stream(channel).bytes();
    }
    return (channel == Channel::Control ? control_messages_ : unreliable_messages_).bytes();
}

Multiplexer::Demand Multiplexer::demand(const SendBudget& host, TimePoint now) {
    control_messages_.drop_stale(now);
    unreliable_messages_.drop_stale(now);
    const EnetLink::InFlight in_flight = enet_.in_flight();
    Demand best;
    const auto consider = [&](Channel channel, TimePoint link_ready) {
        const TimePoint host_ready = host.ready_at(channel, now);
        const TimePoint ready = std::max(link_ready, host_ready);
        if (link_ready > now) {
            control_.note_limited();
            limited_at_ = now;
        }
        const bool outranks = ready == now && host.rank_of(channel) < host.rank_of(best.channel);
        if (ready < best.ready || outranks) {
            best.channel = channel;
            best.ready = ready;
        }
        best.waits_for_host = best.waits_for_host || host_ready > link_ready;
    };
    if (now >= std::min(feedback_due_, probe_due(in_flight, now))) {
        consider(Channel::Control, now);
    }
    const bool resends = in_flight.oldest <= lost_before() || enet_.has_commands();
    for (const Channel channel :
         {Channel::Control, Channel::Reliable, Channel::Unreliable, Channel::Bulk}) {
        const bool due =
            is_reliable(channel)
                ? (now >= stream(channel).due() && has_window(channel, in_flight)) ||
                      (channel == Channel::Reliable && resends)
                : now >= (channel == Channel::Control ? control_messages_ : unreliable_messages_)
                             .due();
        if (due && !is_stalled(now)) {
            consider(channel, budget_.ready_at(channel, now));
        }
    }
    best.urgency = best.channel == Channel::Unreliable
                       ? in_seconds(now - sent_unreliable_) * unreliable_messages_.weight()
                       : in_seconds(now - sent_);
    return best;
}

ChannelBytes Multiplexer::send(Channel channel, const SendBudget& host, TimePoint now) {
    const EnetLink::InFlight in_flight = enet_.in_flight();
    const bool stalled = is_stalled(now);
    const auto allowed = [&](Channel other) {
        return !stalled &&
               (other == channel || (budget_.allows(other, now) && host.allows(other, now)));
    };
    now_ = now;
    is_probe_ = now >= probe_due(in_flight, now);
    probes_ += is_probe_ ? 1 : 0;

    ChannelBytes bytes{};
    const auto room = [&](size_t limit) {
        const size_t used = kPrefixBytes + messages_.view().size() + bytes[raw(Channel::Reliable)];
        return limit - std::min(used, limit);
    };
    // A message that is too large for a narrow path gets its try, in a datagram of its own.
    const auto take = [&](UnreliableQueue& queue) {
        const size_t first = messages_.view().empty() ? queue.front_size() : 0;
        return queue.take(messages_, std::max(room(payload_limit_), first));
    };
    bytes[raw(Channel::Control)] = take(control_messages_);
    if (allowed(Channel::Unreliable) || unreliable_messages_.bytes() <= kSmallMessages) {
        bytes[raw(Channel::Unreliable)] = take(unreliable_messages_);
        sent_unreliable_ = bytes[raw(Channel::Unreliable)] > 0 ? now : sent_unreliable_;
    }

    const size_t enet_limit =
        payload_limit_ - std::min(enet_.acknowledgement_bytes(), kLeastSegment);
    const size_t segment = segment_size(host);
    const TimePoint lost =
        is_probe_ && probes_ <= kProbesWithData ? now - patience() : lost_before();
    const bool resends = in_flight.oldest <= lost && (is_probe_ || allowed(Channel::Reliable));
    for (const Channel reliable : {Channel::Reliable, Channel::Bulk}) {
        if (!resends && allowed(reliable) && has_window(reliable, in_flight)) {
            // Rather than a sliver, the leading channel gets a datagram of its own.
            const size_t left = room(enet_limit - EnetLink::kFragmentMargin);
            const bool sliver = left < std::min(stream(reliable).bytes(), kLeastSegment / 4);
            const size_t alone = reliable == channel ? kLeastSegment / 2 : 0;
            bytes[raw(reliable)] = take_segment(reliable, sliver ? alone : std::min(left, segment));
        }
    }
    is_awaited_ = is_probe_ || resends || enet_.has_commands();
    if (resends) {
        enet_.resend(lost, std::min(room(enet_limit), segment), now);
    } else {
        enet_.flush(now);
    }
    if (!messages_.view().empty() || is_probe_ || now >= feedback_due_) {
        emit({});
    }
    for (size_t index = 0; index < kChannelCount; ++index) {
        budget_.attribute(static_cast<Channel>(index), bytes[index]);
    }
    return bytes;
}

void Multiplexer::send_last_words(TimePoint now) {
    now_ = now;
    const size_t room = payload_limit_ - kPrefixBytes - EnetLink::kFragmentMargin;
    for (size_t sent = 0, taken = 1; taken > 0 && sent < EnetLink::kWindow && enet_.ready();
         sent += taken) {
        taken = take_segment(Channel::Reliable, room);
        taken = taken > 0 ? taken : take_segment(Channel::Bulk, room);
        taken += unreliable_messages_.take(messages_, room);
        enet_.flush(now);
        if (!messages_.view().empty()) {
            emit({});
        }
    }
}

void Multiplexer::on_enet_datagram(ByteView datagram) {
    emit(datagram);
}

// Feedback goes with ENet's first datagram, which has the acknowledgements. The other side takes
// for lost what feedback has passed and ENet has not acknowledged.
void Multiplexer::emit(ByteView enet) {
    const bool with_messages =
        enet.empty() || kPrefixBytes + messages_.view().size() + enet.size() <= payload_limit_;
    const bool with_feedback =
        unreported_bytes_ > 0 && enet_.acknowledgement_bytes() == 0 &&
        (now_ >= feedback_due_ || now_ - fed_back_ >= kFeedbackInterval || !enet.empty());
    ByteWriter payload;
    payload.reserve(kPrefixBytes + messages_.view().size() + enet.size());
    payload.number((with_feedback ? kHasFeedback : 0) | (is_probe_ ? kIsProbe : 0), 1);
    if (with_feedback) {
        feedback_.held = now_ - received_;
        feedback_.encode(payload);
        fed_back_ = now_;
        unreported_bytes_ = 0;
    }
    if (unreported_bytes_ == 0) {
        feedback_due_ = TimePoint::max();
    }
    const bool awaited = (with_messages && !messages_.view().empty()) || is_awaited_;
    if (with_messages) {
        payload.append(messages_.view());
        messages_.clear();
    }
    if (!enet.empty()) {
        payload.number(0, 1).append(enet);
    }
    is_probe_ = false;
    is_sending_ = true;
    transmit_(payload.view(), awaited);
    is_sending_ = false;
}

void Multiplexer::on_sent(uint16_t sequence, size_t size, bool awaited, TimePoint now) {
    tracker_.on_sent(sequence, size + SendBudget::kHeaderBytes, awaited, now);
    budget_.spend(is_sending_ ? size + SendBudget::kHeaderBytes : 0, now);
    sent_ = awaited ? now : sent_;
}

void Multiplexer::on_received(uint16_t sequence, size_t size, TimePoint now) {
    feedback_ = {sequence, static_cast<uint16_t>(whole_ms(now.time_since_epoch())), 0s,
                 static_cast<uint32_t>(feedback_.bytes + size + SendBudget::kHeaderBytes)};
    received_ = now;
    unreported_bytes_ += size;
}

void Multiplexer::owe_feedback(TimePoint now) {
    feedback_due_ = std::min(feedback_due_,
                             unreported_bytes_ >= kBytesUntilFeedback ? now : now + kFeedbackDelay);
}

void Multiplexer::receive(ByteView payload, Duration host_delay, TimePoint now) {
    ByteReader reader(payload);
    const auto flags = reader.number<uint8_t>();
    const auto feedback =
        (flags & kHasFeedback) != 0 ? std::optional(Feedback::decode(reader)) : std::nullopt;
    ByteView messages = reader.rest();
    ByteView rest = messages;
    while (take_framed(rest)) {
    }
    if (!reader.ok() || (!rest.empty() && rest[0] != 0)) {
        return;
    }
    now_ = now;
    const bool was_ready = enet_.ready();
    if (!rest.empty()) {
        enet_.receive(rest.subspan(1), now);
    }
    if (feedback) {
        on_feedback(*feedback, host_delay, now);
    }
    if ((flags & kIsProbe) != 0 || enet_.acknowledgement_bytes() > 0) {
        const bool at_once = (flags & kIsProbe) != 0 || !was_ready;
        feedback_due_ = std::min(feedback_due_, at_once ? now : now + kAcknowledgementDelay);
        owe_feedback(now);
    }
    while (const auto message = take_framed(messages)) {
        owe_feedback(now);
        if (enet_.ready()) {
            deliver_(*message);
        }
    }
}

void Multiplexer::on_segment(Channel channel, ByteView segment) {
    bulk_received_ = channel == Channel::Bulk ? now_ : bulk_received_;
    broken_ = broken_ || !is_reliable(channel) ||
              !reassemblers_[channel == Channel::Bulk ? 1 : 0].add(segment, deliver_);
}

void Multiplexer::on_feedback(const Feedback& feedback, Duration host_delay, TimePoint now) {
    const bool was_stalled = is_stalled(now);
    auto settled = tracker_.on_feedback(feedback, now);
    if (!settled) {
        return;
    }
    if (was_stalled) {
        settled.emplace();  // What an outage has swallowed says nothing about the capacity.
    }
    probes_ = 0;
    settled_.bytes_sent += settled->bytes_sent;
    settled_.bytes_arrived += settled->bytes_arrived;
    const bool has_backlog = stream(Channel::Reliable).bytes() > kLeastSegment;
    const Duration target = has_backlog                         ? kDelayTargetForReliable
                            : stream(Channel::Bulk).bytes() > 0 ? kDelayTargetForBulk
                                                                : kDelayTarget;
    const QueueDelay& delay = tracker_.queue_delay();
    control_.update({delay.forward() - host_delay, target + 2 * delay.noise(),
                     tracker_.round_trip(), tracker_.delivery_rate(), settled->bytes_sent,
                     settled->bytes_arrived, has_backlog ? kWeightOfReliable : 1},
                    now);
    budget_.set_rate(control_.rate(), now);
}

void Multiplexer::on_path_change(Duration least_round_trip, TimePoint now) {
    tracker_.on_path_change(least_round_trip, now);
}

bool Multiplexer::is_starved(TimePoint now) const {
    return rate() < kStarvedRate && now - limited_at_ < kStarvedFor / 4 &&
           now - control_.congested_at() < kStarvedFor;
}

Duration Multiplexer::patience() const {
    return tracker_.round_trip() + 4 * tracker_.round_trip_deviation() + kAcknowledgementDelay +
           30ms;
}

bool Multiplexer::is_stalled(TimePoint now) const {
    const auto since = tracker_.waiting_since();
    return since && now - std::max(*since + tracker_.round_trip(), tracker_.heard()) >
                        2 * tracker_.round_trip_deviation() + kUntilStalled;
}

// A probe asks for feedback at once: when the last reliable data may be lost with nothing after it
// to show that, and to find the end of an outage.
TimePoint Multiplexer::probe_due(const EnetLink::InFlight& in_flight, TimePoint now) const {
    if (is_stalled(now)) {
        return sent_ + kLongestProbeInterval;
    }
    return in_flight.oldest != TimePoint::max() && in_flight.oldest > lost_before()
               ? sent_ + patience()
               : TimePoint::max();
}

TimePoint Multiplexer::lost_before() const {
    const Duration reordering = tracker_.round_trip() / 8 + tracker_.queue_delay().noise() + 5ms;
    return tracker_.confirmed() - std::min<Duration>(reordering, 50ms);
}

bool Multiplexer::has_window(Channel channel, const EnetLink::InFlight& in_flight) const {
    const double most = EnetLink::kWindow - (channel == Channel::Bulk ? 8 : 2) * kMaxPayload;
    const double window = control_.rate() * in_seconds(2 * patience()) + 4 * kMaxPayload;
    return enet_.ready() && static_cast<double>(in_flight.bytes) < std::min(window, most);
}

size_t Multiplexer::segment_size(const SendBudget& host) const {
    return std::max(static_cast<size_t>(std::min(control_.rate(), host.rate()) * kSegmentSeconds),
                    kLeastSegment);
}

size_t Multiplexer::take_segment(Channel channel, size_t room) {
    const ByteView segment = stream(channel).take(room);
    if (!segment.empty()) {
        enet_.send(channel, segment);
    }
    return segment.size();
}

}  // namespace throng
