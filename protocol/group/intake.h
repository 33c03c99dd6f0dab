// Where proposals wait at the super-peer. The authors take turns, so a log that is short of
// capacity delays them all alike.
#pragma once

#include <deque>

#include "protocol/group/replica.h"
#include "shared/rate_limit.h"

namespace throng {

class Intake {
public:
    explicit Intake(const Replica& replica) : replica_(replica) {}

    /// Takes an author's own events in their order and once each; others are ignored.
    void add(const LogEntry& proposal);
    /// The next that its author's rate allows.
    std::optional<LogEntry> take();
    bool empty() const { return waiting_ == 0; }

private:
    struct Author {
        RateLimit rate;
        std::deque<LogEntry> proposals;
        size_t bytes = 0;
    };

    const Replica& replica_;
    std::map<PeerId, Author> authors_;
    PeerId served_last_{};
    size_t waiting_ = 0;
};

}  // namespace throng
