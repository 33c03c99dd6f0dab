#include "security/session.h"

namespace throng {
namespace {

constexpr uint32_t kEpochMask = 0x3f;
constexpr int kContentShift = 6;
/// Bounds the work that a forged header can cause.
constexpr uint32_t kMaxEpochsAhead = 4;

}  // namespace

Session::Session(SessionId remote_id, const SessionKeys& keys, TimePoint now)
    : remote_id_(remote_id),
      sending_key_(keys.sending),
      sending_since_(now),
      current_{0, keys.receiving, {}},
      receiving_since_(now) {}

ByteView Session::seal(Content content, ByteView payload, TimePoint now, DatagramBuffer& buffer) {
    THRONG_ASSERT(payload.size() <= kMaxPayload);
    if (sending_counter_ == kDatagramsPerKey || now - sending_since_ >= kKeyLifetime) {
        sending_key_ = next_key(sending_key_);
        ++sending_epoch_;
        sending_counter_ = 0;
        sending_since_ = now;
    }
    const uint32_t counter = sending_counter_++;
    buffer[0] =
        raw(PacketType::Sealed) | raw(content) << kContentShift | (sending_epoch_ & kEpochMask);
    for (size_t i = 0; i < 3; ++i) {
        buffer[1 + i] = static_cast<uint8_t>(raw(remote_id_) >> (8 * i));
        buffer[4 + i] = static_cast<uint8_t>(counter >> (8 * i));
    }
    encrypt(sending_key_, counter, ByteView(buffer).first(kHeaderSize), payload,
            &buffer[kHeaderSize]);
    return ByteView(buffer).first(payload.size() + kOverhead);
}

std::optional<Session::Opened> Session::open(ByteView datagram, TimePoint now,
                                             DatagramBuffer& buffer) {
    if (datagram.size() < kOverhead || datagram.size() > kMaxDatagramSize) {
        return std::nullopt;
    }
    if (previous_ && now - receiving_since_ > kOldKeyGrace) {
        previous_.reset();
    }
    const auto counter = ByteReader(datagram.subspan(4)).number<uint32_t>(3);
    const uint32_t epochs_ahead = (datagram[0] - current_.epoch) & kEpochMask;
    bool authentic = false;
    if (epochs_ahead == 0) {
        authentic = current_.open(datagram, counter, buffer);
    } else if (epochs_ahead == kEpochMask) {
        authentic = previous_ && previous_->open(datagram, counter, buffer);
    } else if (epochs_ahead <= kMaxEpochsAhead &&
               open_with_later_key(epochs_ahead, datagram, counter, buffer)) {
        authentic = true;
        receiving_since_ = now;
    }
    if (!authentic) {
        return std::nullopt;
    }
    return Opened{static_cast<Content>(datagram[0] >> kContentShift & 1),
                  ByteView(buffer).first(datagram.size() - kOverhead)};
}

bool Session::open_with_later_key(uint32_t epochs_ahead, ByteView datagram, uint32_t counter,
                                  DatagramBuffer& buffer) {
    ReceivingKey before = current_;
    for (uint32_t skipped = 1; skipped < epochs_ahead; ++skipped) {
        before = before.successor();
    }
    ReceivingKey later = before.successor();
    if (!later.open(datagram, counter, buffer)) {
        return false;
    }
    previous_ = before;
    current_ = later;
    return true;
}

bool Session::ReceivingKey::open(ByteView datagram, uint32_t counter, DatagramBuffer& buffer) {
    if (!window.is_fresh(counter) || !decrypt(key, counter, datagram.first(kHeaderSize),
                                              datagram.subspan(kHeaderSize), buffer.data())) {
        return false;
    }
    window.mark(counter);
    return true;
}

}  // namespace throng
