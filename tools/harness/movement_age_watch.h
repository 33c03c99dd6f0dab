// Measures how old the newest position is that each player holds of its nearest others. The age is
// the simulator's: from when the sender computed that tick, whatever the match clocks show.
#pragma once

#include <set>

#include "tools/harness/recording.h"
#include "tools/harness/world.h"

namespace throng {

class MovementAgeWatch {
public:
    static constexpr size_t kNearest = 8;

    /// The player's tank has come to the view's tick.
    void on_tick(const SimulatedPlayer& player, const MatchView& view, TimePoint now);
    void on_position(const SimulatedPlayer& receiver, Seat seat, Tick tick);
    /// The super-peer's samples stand in for the updates of a player that has fallen silent.
    void on_committed(const SimulatedPlayer& receiver, const LogEntry& entry, TimePoint now);
    /// Call this once a tick.
    void sample(const std::deque<SimulatedPlayer>& players, TimePoint now);

    /// `disturbed` has the numbers of the hosts that are on a trace or were named by a fault.
    void finish(const std::set<size_t>& disturbed, Recording& recording) const;

private:
    /// What one player holds of another.
    struct Held {
        std::optional<TimePoint> computed;
        DurationHistogram ages;
    };

    struct Track {
        MatchId match{};
        PeerId peer{};
        Seat seat{};
        Vec2 position;
        Tick newest = 0;
        /// When its latest ticks were computed, by tick modulo the size.
        std::vector<std::pair<Tick, TimePoint>> computed;
        std::optional<TimePoint> playing_since;
        std::vector<Held> held;  ///< By the other's index.

        TimePoint time_of(Tick tick) const;
    };

    Track& track_of(const SimulatedPlayer& player);
    void sample_nearest(Track& receiver, TimePoint now);

    std::vector<Track> tracks_;  ///< By host, without the server.
    std::vector<std::pair<float, size_t>> by_distance_;
};

}  // namespace throng
