#include "shared/runtime/timer_queue.h"

#include "shared/ids.h"

namespace throng {

TimerId TimerQueue::add(TimePoint when, Task task) {
    if (free_slots_.empty()) {
        THRONG_ASSERT(slots_.size() < size_t{1} << kSlotBits);
        free_slots_.push_back(slots_.size());
        slots_.emplace_back();
    }
    const size_t slot = free_slots_.back();
    free_slots_.pop_back();
    const TimerId id{++serial_ << kSlotBits | slot};
    slots_[slot] = {id, std::move(task)};
    heap_.emplace(when, id);
    return id;
}

void TimerQueue::cancel(TimerId timer) {
    if (timer != TimerId::None && slots_[slot_of(timer)].id == timer) {
        release(timer);
    }
}

std::optional<TimePoint> TimerQueue::next_due() {
    while (!heap_.empty()) {
        const auto [when, id] = heap_.top();
        if (slots_[slot_of(id)].id == id) {
            return when;
        }
        heap_.pop();
    }
    return std::nullopt;
}

void TimerQueue::run_next() {
    const Task task = release(heap_.top().second);
    heap_.pop();
    task();
}

size_t TimerQueue::slot_of(TimerId timer) {
    return raw(timer) & ((1U << kSlotBits) - 1);
}

Task TimerQueue::release(TimerId timer) {
    free_slots_.push_back(slot_of(timer));
    return std::exchange(slots_[slot_of(timer)], {}).task;
}

}  // namespace throng
