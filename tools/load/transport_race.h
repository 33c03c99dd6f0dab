// Throng's sealed transport beside bare ENet, over real UDP on loopback.
#pragma once

#include "shared/result.h"
#include "shared/time.h"

namespace throng {

struct MessageRates {
    double sealed = 0;  ///< Messages a second, the median of the rounds.
    double bare = 0;
    double ratio = 0;  ///< The median of each round's.
};

/// One thread runs both ends of 16 connections, and each echoes one message back and forth, so no
/// two share a datagram. Messages go unreliably if Throng can do that at their size.
Result<MessageRates> race_transports(size_t message_bytes, Duration round_length, int rounds);

}  // namespace throng
