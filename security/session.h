// Seals and opens the datagrams of one finished handshake.
//
// Each direction moves on to a new key by itself and names the key's epoch in the header. The
// receiver keeps the previous key for a while, so a change of key loses nothing and needs no
// message.
#pragma once

#include "security/cipher.h"
#include "security/noise.h"
#include "security/packets.h"
#include "security/replay_window.h"

namespace throng {

/// One bit of the header tells datagrams with messages from the connection's own frames.
enum class Content : uint8_t { Data = 0, Control = 1 };

using DatagramBuffer = std::array<uint8_t, kMaxDatagramSize>;

class Session {
public:
    static constexpr size_t kHeaderSize = 7;
    static constexpr size_t kOverhead = kHeaderSize + kTagSize;
    static constexpr size_t kMaxPayload = kMaxDatagramSize - kOverhead;
    static constexpr Duration kKeyLifetime = 2min;
    static constexpr Duration kOldKeyGrace = 15s;
    static constexpr uint32_t kDatagramsPerKey = 1 << 24;

    struct Opened {
        Content content;
        ByteView payload;
    };

    Session(SessionId remote_id, const SessionKeys& keys, TimePoint now);

    /// The result lies in `buffer`.
    ByteView seal(Content content, ByteView payload, TimePoint now, DatagramBuffer& buffer);

    /// Empty, with nothing changed, unless the datagram is authentic and new.
    std::optional<Opened> open(ByteView datagram, TimePoint now, DatagramBuffer& buffer);

    /// The low bits of a sealed datagram's counter, by which feedback names it.
    static uint16_t sequence_of(ByteView datagram) {
        return ByteReader(datagram.subspan(4)).number<uint16_t>();
    }

private:
    struct ReceivingKey {
        uint32_t epoch = 0;
        SecretKey key;
        ReplayWindow window;

        ReceivingKey successor() const { return {epoch + 1, next_key(key), {}}; }
        bool open(ByteView datagram, uint32_t counter, DatagramBuffer& buffer);
    };

    bool open_with_later_key(uint32_t epochs_ahead, ByteView datagram, uint32_t counter,
                             DatagramBuffer& buffer);

    SessionId remote_id_;
    SecretKey sending_key_;
    uint32_t sending_epoch_ = 0;
    uint32_t sending_counter_ = 0;
    TimePoint sending_since_;
    ReceivingKey current_;
    std::optional<ReceivingKey> previous_;
    TimePoint receiving_since_;
};

}  // namespace throng
