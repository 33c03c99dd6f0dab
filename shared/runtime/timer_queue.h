// Tasks ordered by when they are due, for both runtimes.
#pragma once

#include <optional>
#include <queue>
#include <vector>

#include "shared/runtime/runtime.h"

namespace throng {

class TimerQueue {
public:
    TimerId add(TimePoint when, Task task);
    void cancel(TimerId timer);

    /// When the earliest task is due.
    std::optional<TimePoint> next_due();

    /// Removes and runs the task that next_due() has just spoken of.
    void run_next();

private:
    /// An id holds a serial number above a slot index, so ids sort in the order of scheduling.
    static constexpr int kSlotBits = 20;

    struct Slot {
        TimerId id = TimerId::None;
        Task task;
    };
    using Entry = std::pair<TimePoint, TimerId>;

    static size_t slot_of(TimerId timer);
    Task release(TimerId timer);

    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap_;
    std::vector<Slot> slots_;
    std::vector<size_t> free_slots_;
    uint64_t serial_ = 0;
};

}  // namespace throng
