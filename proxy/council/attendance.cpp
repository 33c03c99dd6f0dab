#include "proxy/council/attendance.h"

#include <algorithm>

namespace throng {

void Attendance::on_status(PeerId peer, const ProxyStatus& status, TimePoint now) {
    others_[peer] = {status, now};
}

void Attendance::on_heard(PeerId peer, TimePoint now) {
    if (const auto other = others_.find(peer); other != others_.end()) {
        other->second.heard = now;
    }
}

std::vector<PeerId> Attendance::drop_silent(TimePoint now, Duration silence) {
    std::vector<PeerId> silent;
    for (const auto& [peer, other] : others_) {
        if (now - other.heard >= silence) {
            silent.push_back(peer);
        }
    }
    for (const PeerId peer : silent) {
        forget(peer);
    }
    return silent;
}

Attendees Attendance::present(TimePoint now) const {
    Attendees attendees;
    for (const auto& [peer, other] : others_) {
        if (other.present(now)) {
            attendees[peer] = other.status.process;
        }
    }
    return attendees;
}

bool Attendance::has_strays(const Standing& own, TimePoint now) const {
    return std::any_of(others_.begin(), others_.end(), [&](const auto& entry) {
        return entry.second.present(now) && entry.second.status.standing != own;
    });
}

uint64_t Attendance::newest_generation() const {
    uint64_t newest = 0;
    for (const auto& [peer, other] : others_) {
        newest = std::max(newest, other.status.standing.generation);
    }
    return newest;
}

bool Attendance::has_best_claim(PeerId self, const ProxyStatus& own, TimePoint now) const {
    const auto knowledge = [](PeerId peer, const ProxyStatus& status) {
        return std::tuple(status.standing.generation, status.revision, -int{raw(peer)});
    };
    return std::none_of(others_.begin(), others_.end(), [&](const auto& entry) {
        const ProxyStatus& theirs = entry.second.status;
        if (!entry.second.present(now)) {
            return false;
        }
        if (own.working) {
            return theirs.working && theirs.standing > own.standing;
        }
        return theirs.working || knowledge(entry.first, theirs) > knowledge(self, own);
    });
}

bool should_follow(const ProxyStatus& own, const Standing& called, uint64_t predecessor) {
    const auto age = [](const Standing& standing) {
        return std::pair(standing.generation, standing.session);
    };
    return predecessor == own.standing.session || called > own.standing ||
           (!own.working && age(called) > age(own.standing));
}

}  // namespace throng
