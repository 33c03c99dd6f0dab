#include "protocol/group/outbox.h"

namespace throng {
Result<void> Outbox::add(const Replica& replica, ByteView event) {
    if (events_.size() == kMaxEvents) {
        return failure("{} events are already waiting for the super-peer", kMaxEvents);
    }
    events_.push_back({.author = replica.self,
                       .serial = first_serial_ + static_cast<uint32_t>(events_.size()),
                       .payload = {event.begin(), event.end()}});
    added_.push_back(replica.runtime.now());
    if (replica.log_signer != nullptr) {
        replica.log_signer->sign(events_.back(), events_.back().serial == 1);
    }
    return {};
}

void Outbox::on_committed(uint32_t serial) {
    while (serial >= first_serial_ && !events_.empty()) {
        events_.pop_front();
        added_.pop_front();
        ++first_serial_;
        sent_ -= sent_ > 0 ? 1 : 0;
    }
}

void Outbox::send(TimePoint now, const Sink& sink) {
    if (sent_ == 0) {
        waiting_for_ = {first_serial_, now};
    }
    size_t bytes = 0;
    for (size_t i = 0; i < events_.size() && bytes < kMaxProposedBytes; ++i) {
        bytes += events_[i].payload.size() + events_[i].signature.size();
        if (i == sent_) {
            sink(events_[sent_++]);
        }
    }
}

void Outbox::check_progress(TimePoint now, Duration patience) {
    if (waiting_for_.first != first_serial_) {
        waiting_for_ = {first_serial_, now};
    } else if (now - waiting_for_.second > patience) {
        start_over();
    }
}

}  // namespace throng
