// "bounded queues": no connection holds more than the shipped code should ever need. The bound is
// far below the limit at which a connection gives up, so a sender without flow control shows here.
#pragma once

#include "protocol/transport/endpoint.h"
#include "tools/harness/checks/violations.h"

namespace throng {

constexpr const char* kBoundedQueues = "bounded queues";
constexpr size_t kQueueBound = 256 * 1024;

inline void check_bounded_queues(const std::string& name, const Endpoint& endpoint,
                                 Violations& violations) {
    if (const size_t bytes = endpoint.largest_queue(); bytes > kQueueBound) {
        violations.add(kBoundedQueues,
                       fmt::format("a connection of {} holds {} bytes", name, bytes));
    }
}

}  // namespace throng
