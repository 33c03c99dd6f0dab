// The ways in which a message can travel, and how large it may be.
#pragma once

#include <cstddef>
#include <cstdint>

#include "shared/time.h"

namespace throng {

/// In the order in which a send budget is spent on them.
enum class Channel : uint8_t {
    Control,     ///< As Unreliable, for the few small messages that keep a group alive.
    Reliable,    ///< Arrives once and in order, for as long as the connection lasts.
    Unreliable,  ///< Arrives at most once, in any order. Dropped rather than sent stale.
    Bulk,        ///< As Reliable, in an order of its own, with what the others leave.
};

constexpr size_t kChannelCount = 4;

constexpr bool is_reliable(Channel channel) {
    return channel == Channel::Reliable || channel == Channel::Bulk;
}

/// An unreliable message fits one datagram.
constexpr size_t max_message_size(Channel channel) {
    return is_reliable(channel) ? 65536 : 1100;
}

struct SendOptions {
    /// How long it may wait for another message to share a datagram with.
    Duration may_wait{};
    /// For unreliable messages: one that is still waiting in this slot is replaced. Zero: none.
    uint32_t slot = 0;
    /// On Channel::Unreliable, a short budget serves links in proportion to this.
    float weight = 1;
};

}  // namespace throng
