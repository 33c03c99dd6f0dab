// The players near one client in the social space, and the delta coding that keeps the server's
// and the client's lists alike over an unreliable channel.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "shared/ids.h"
#include "shared/time.h"

namespace throng {

namespace wire {
class SocialUpdate;
}

constexpr Duration kSocialInterval = 100ms;
/// The side of the square social space, in centimetres.
constexpr int32_t kSocialSpaceSize = 20000;
constexpr size_t kPlayersInView = 32;

/// In centimetres from the corner of the social space.
struct SocialPosition {
    int32_t x = 0;
    int32_t y = 0;

    /// The nearest position inside the space.
    static SocialPosition clamped(int64_t x, int64_t y);

    friend bool operator==(const SocialPosition&, const SocialPosition&) = default;
};

struct Sighting {
    AccountId account{};
    SocialPosition position;

    friend bool operator==(const Sighting&, const Sighting&) = default;
};

struct NearbyPlayer {
    Sighting sighting;
    std::string name;
};

/// The server's side, one for each client.
class SocialEncoder {
public:
    /// `view` is sorted by account and has at most kPlayersInView entries. Where many arrive at
    /// once, those that do not fit the datagram follow in later updates.
    void encode(std::vector<Sighting> view,
                const std::function<const std::string&(AccountId)>& name_of,
                wire::SocialUpdate& update);

    void acknowledge(uint32_t number) { acknowledged_ = std::max(acknowledged_, number); }

private:
    std::deque<std::vector<Sighting>> history_;  ///< The newest first.
    uint32_t number_ = 0;
    uint32_t acknowledged_ = 0;
};

class SocialDecoder {
public:
    /// False, with nothing changed, for an update that is old, malformed or has no baseline here.
    bool decode(const wire::SocialUpdate& update);

    /// Sorted by account.
    const std::vector<NearbyPlayer>& view() const { return history_.front().second; }
    uint32_t number() const { return history_.front().first; }

private:
    /// The newest first.
    std::deque<std::pair<uint32_t, std::vector<NearbyPlayer>>> history_{{}};
};

}  // namespace throng
