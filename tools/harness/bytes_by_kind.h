// What the players' upload is spent on.
#pragma once

#include "tools/harness/recording.h"

namespace throng {

/// The channels in their order, and then the rest: headers, acknowledgements, pings, handshakes,
/// repeats, and what is relayed for others.
inline constexpr std::array kByteKinds{"liveness", "log", "movement", "bulk", "overhead"};

/// What a player has sent of a kind between two of its readings. Zero if it restarted in between.
inline uint64_t bytes_of_kind(size_t kind, const Reading& before, const Reading& after) {
    uint64_t in_messages = 0;
    for (size_t channel = 0; channel < kChannelCount; ++channel) {
        if (after.bytes_by_channel[channel] < before.bytes_by_channel[channel]) {
            return 0;
        }
        in_messages += after.bytes_by_channel[channel] - before.bytes_by_channel[channel];
    }
    const uint64_t all = after.wire_bytes_sent - before.wire_bytes_sent;
    return kind < kChannelCount ? after.bytes_by_channel[kind] - before.bytes_by_channel[kind]
                                : all - std::min(in_messages, all);
}

}  // namespace throng
