// What a proxy has heard of its teammates, and what follows from it: who should call a new session,
// and whose call to follow.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "shared/ids.h"
#include "shared/time.h"

namespace throng {

/// Of two sessions that meet, the greater one's beliefs go on: the larger, and then the newer.
struct Standing {
    uint32_t size = 0;
    uint64_t generation = 0;
    uint64_t session = 0;  ///< Random. Zero before the first.

    friend bool operator==(const Standing&, const Standing&) = default;
    friend auto operator<=>(const Standing&, const Standing&) = default;
};

struct ProxyStatus {
    uint64_t process = 0;  ///< Random, so that one that has restarted is a newcomer.
    Standing standing;
    bool working = false;  ///< Whether its session can commit.
    uint64_t revision = 0;
};

/// The process of each member of a session.
using Attendees = std::map<PeerId, uint64_t>;

class Attendance {
public:
    static constexpr Duration kStatusInterval = 400ms;
    static constexpr Duration kSilenceUntilLost = 1500ms;

    void on_status(PeerId peer, const ProxyStatus& status, TimePoint now);
    /// Any other sign of life.
    void on_heard(PeerId peer, TimePoint now);
    /// Gives the members that have been silent for `silence`, and forgets them.
    std::vector<PeerId> drop_silent(TimePoint now, Duration silence);
    void forget(PeerId peer) { others_.erase(peer); }

    /// Without ourselves.
    Attendees present(TimePoint now) const;
    /// Whether someone present is in another session than that.
    bool has_strays(const Standing& own, TimePoint now) const;
    uint64_t newest_generation() const;

    /// Whether nobody present has a better claim than we to call a session. A working session comes
    /// first. Among the rest, it is for whoever knows most.
    bool has_best_claim(PeerId self, const ProxyStatus& own, TimePoint now) const;

private:
    struct Other {
        ProxyStatus status;
        TimePoint heard;

        bool present(TimePoint now) const { return now - heard < kSilenceUntilLost; }
    };

    std::map<PeerId, Other> others_;
};

/// Whether to leave our session for one that is called to succeed the session `predecessor`.
bool should_follow(const ProxyStatus& own, const Standing& called, uint64_t predecessor);

}  // namespace throng
