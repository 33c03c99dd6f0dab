#include "tools/harness/migration_watch.h"

namespace throng {

void MigrationWatch::on_lost(Epoch epoch, std::set<PeerId> survivors, bool is_lone, TimePoint now) {
    loss_ = {epoch, now, survivors, std::move(survivors), is_lone};
    for (const PeerId member : loss_->survivors) {
        for (const PeerId from : loss_->survivors) {
            if (from != member) {
                loss_->last_movement[{member, from}] = now;
            }
        }
    }
}

void MigrationWatch::on_committed(PeerId member, const LogEntry& entry, TimePoint now) {
    if (loss_ && entry.epoch > loss_->epoch && loss_->waiting.erase(member) > 0 &&
        loss_->waiting.empty()) {
        recording_.resume_times.push_back(now - loss_->at);
        if (loss_->is_lone) {
            recording_.lone_resume_times.push_back(now - loss_->at);
        }
    }
}

void MigrationWatch::on_movement(PeerId member, PeerId from, TimePoint now) {
    if (!loss_) {
        return;
    }
    if (const auto last = loss_->last_movement.find({member, from});
        last != loss_->last_movement.end()) {
        loss_->longest_gap = std::max(loss_->longest_gap, now - std::exchange(last->second, now));
    }
}

void MigrationWatch::tick(TimePoint now) {
    if (!loss_ || loss_->last_movement.empty() || now - loss_->at < kWindow) {
        return;
    }
    // A pair that has still not heard from each other is in the middle of a gap.
    for (const auto& [pair, last] : std::exchange(loss_->last_movement, {})) {
        loss_->longest_gap = std::max(loss_->longest_gap, now - last);
    }
    recording_.movement_gaps.push_back(loss_->longest_gap);
    if (loss_->is_lone) {
        recording_.lone_movement_gaps.push_back(loss_->longest_gap);
    }
}

}  // namespace throng
