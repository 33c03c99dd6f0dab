#include "security/cheat/window.h"

#include <cmath>

namespace throng::cheat {

void WindowCutter::add(const Sighting& sighting, const Sink& sink) {
    while (count_ > 0 && sighting.time >= start_ + Window::kSeconds) {
        emit(sink);
        drop_before(start_ + 1);
    }
    if (count_ == 0) {
        start_ = sighting.time;
    }
    if (rate_.allow(TimePoint(from_seconds(sighting.time))) && count_ < held_.size()) {
        held_[count_++] = sighting;
    }
}

void WindowCutter::finish(const Sink& sink) {
    emit(sink);
    count_ = 0;
}

void WindowCutter::drop_before(double time) {
    auto* const end = held_.begin() + count_;
    auto* const kept =
        std::find_if(held_.begin(), end, [&](auto& one) { return one.time >= time; });
    count_ = std::move(kept, end, held_.begin()) - held_.begin();
    start_ = time;
}

void WindowCutter::emit(const Sink& sink) const {
    if (count_ >= Window::kLeastSightings && held_[count_ - 1].time - held_[0].time >= 1) {
        sink({start_, std::span(held_).first(count_)});
    }
}

}  // namespace throng::cheat
