// The ways in which a message can travel, and how large it may be.
#pragma once

#include <cstddef>
#include <cstdint>

namespace throng {

/// The numbers are ENet's channel ids.
enum class Channel : uint8_t {
    Reliable = 0,    ///< Arrives once and in order, for as long as the connection lasts.
    Unreliable = 1,  ///< Arrives at most once, in any order.
    Bulk = 2,        ///< As Reliable, but a loss here does not hold that channel up.
};

constexpr size_t kChannelCount = 3;

/// An unreliable message fits one datagram.
constexpr size_t max_message_size(Channel channel) {
    return channel == Channel::Unreliable ? 1100 : 65536;
}

}  // namespace throng
