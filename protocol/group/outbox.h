// A member's own events from when it proposes them until they commit. They are numbered, and sent
// again whenever they may have been lost, so each enters the log once and in order.
#pragma once

#include <deque>
#include <functional>

#include "protocol/group/replica.h"

namespace throng {

class Outbox {
public:
    static constexpr size_t kMaxEvents = 1024;
    /// What is sent ahead of the commits.
    static constexpr size_t kMaxProposedBytes = 16 * 1024;

    using Sink = std::function<void(const LogEntry& proposal)>;

    Result<void> add(const Replica& replica, ByteView event);
    /// All events up to that one have.
    void on_committed(uint32_t serial);

    /// Hands over what has not been sent yet, as far as the window allows.
    void send(TimePoint now, const Sink& sink);
    /// Null if there is none.
    const LogEntry* oldest() const { return events_.empty() ? nullptr : &events_.front(); }
    /// For how long the oldest has waited.
    Duration delay(TimePoint now) const { return added_.empty() ? 0s : now - added_.front(); }
    bool has_unsent() const { return sent_ < events_.size(); }
    /// Takes everything as unsent.
    void start_over() { sent_ = 0; }
    /// Starts over if nothing has committed for `patience`.
    void check_progress(TimePoint now, Duration patience);

private:
    std::deque<LogEntry> events_;
    std::deque<TimePoint> added_;
    uint32_t first_serial_ = 1;
    size_t sent_ = 0;
    std::pair<uint32_t, TimePoint> waiting_for_{};
};

}  // namespace throng
