// All that the window shows, apart from the crowd, at one moment of the network thread.
#pragma once

#include "client/outcome.h"
#include "client/replay/replay_player.h"
#include "client/social/social_state.h"

namespace throng {

enum class Phase { Idle, Connecting, Lost, Social, Limbo, Match };
enum class Venue { Remote, Practice, Hosted };

struct PeerView {
    std::string name;
    int team = 0;
    bool is_self = false;
    bool is_super_peer = false;
    std::string route;  ///< Empty unless it is connected.
    PathQuality quality;
    std::optional<double> fraud_index;
};

struct NetworkView {
    std::vector<PeerView> peers;
    double bytes_up = 0;  ///< A second, as is the next.
    double bytes_down = 0;
    Backend backend = Backend::Simd;
    Duration crowd_step{};
};

/// A replay, or a running match of others.
struct CinemaView {
    Playhead playhead;
    Duration length{};
    bool is_broadcast = false;
    bool is_whole = false;
    bool crowd_is_behind = false;
    std::string fault;
};

struct Results {
    MatchOutcome outcome;
    std::vector<TankView> tanks;
    std::map<Seat, std::string> names;
    AccountRecord before;
};

struct Listing {
    std::string address;
    bool under_way = false;
    std::vector<ServerEntry> servers;
    std::string trouble;
};

struct Situation {
    std::string name_of(Seat seat) const;

    Phase phase = Phase::Idle;
    Venue venue = Venue::Remote;
    std::string server;
    std::string own_name;
    std::string address_for_friends;
    /// Why the last thing that the player wanted has failed, until that is dismissed.
    std::optional<Error> trouble;
    bool finished = false;  ///< With the matches that the command line asked for.
    Listing listing;

    bool logged_in = false;
    AccountRecord record;
    std::vector<NearbyPlayer> nearby;
    std::shared_ptr<const SocialState> social = std::make_shared<SocialState>();
    bool queued = false;
    std::pair<uint32_t, uint32_t> queue;  ///< Waiting and needed.

    std::optional<MatchView> match;
    std::chrono::steady_clock::time_point match_seen;
    std::map<Seat, std::string> names;
    std::deque<Announcement> announcements;
    NetworkView network;
    std::optional<CinemaView> cinema;
    std::shared_ptr<const Results> results;
};

inline std::string Situation::name_of(Seat seat) const {
    const auto found = names.find(seat);
    return found != names.end() ? found->second : fmt::format("seat {}", raw(seat));
}

}  // namespace throng
