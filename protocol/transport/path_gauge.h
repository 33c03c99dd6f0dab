// Measures one path with pings: whether it works, its round trip and its loss.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <optional>

#include "shared/time.h"

namespace throng {

struct PathQuality {
    Duration round_trip = 200ms;        ///< Smoothed. A guess until the first answer.
    Duration least_round_trip = 200ms;  ///< The path without queues, as recently seen.
    Duration jitter = 25ms;
    double loss = 0;                     ///< The share of pings without an answer.
    Duration steady_round_trip = 200ms;  ///< The least of the last few.

    /// How long to wait for an answer before taking it as lost.
    Duration patience() const { return round_trip + std::max<Duration>(4 * jitter, 60ms); }

    /// Latency and loss as one figure, for comparing paths. A passing queue does not count: most
    /// are in the two ends' own lines, which every path shares.
    Duration cost() const { return steady_round_trip + from_seconds(loss * 0.5); }
};

class PathGauge {
public:
    static constexpr Duration kCalmInterval = 1s;

    struct Ping {
        uint32_t token = 0;
        TimePoint sent;
    };

    void sent(const Ping& ping);
    /// Whether `token` answers one of this path's pings.
    bool answered(uint32_t token, TimePoint now);
    /// Takes a finished handshake as a first answer.
    void prove(TimePoint now, std::optional<Duration> round_trip);

    /// A datagram that left on this path at `sent` has arrived, so the path works, however slowly.
    void confirm(TimePoint sent, TimePoint now);

    void count_misses(TimePoint now);
    /// Pings quickly until the next answer.
    void doubt() { doubted_ = true; }
    /// Brings the next ping forward.
    void recheck() { rechecks_ = true; }
    /// Takes the path for down until it next answers.
    void give_up() {
        misses_ = std::max(misses_, kMissesUntilDown);
        given_up_ = true;
    }
    /// Hurried pings are those that a host cannot always afford.
    enum class Due { No, Hurried, Regular };
    Due ping_due(TimePoint now) const;

    bool proven() const { return last_answer_ != kLongAgo; }
    bool usable() const { return proven() && misses_ < kMissesUntilDown; }
    bool is_given_up() const { return given_up_; }
    /// One lost ping is nothing unusual.
    bool troubled() const { return misses_ > (doubted_ ? 0 : 1); }
    /// Whether data and more than one ping have gone missing.
    bool is_failing() const { return doubted_ && misses_ > 1; }
    TimePoint last_answer() const { return last_answer_; }
    /// When the newest datagram left that is known to have arrived.
    TimePoint last_confirmed() const { return last_confirmed_; }
    const PathQuality& quality() const { return quality_; }

private:
    static constexpr int kMissesUntilDown = 4;
    static constexpr int kMissesOfAnOutage = 8;

    void add_sample(Duration round_trip);

    std::deque<Ping> unanswered_;
    size_t counted_ = 0;  ///< How many of them have been counted as misses.
    int misses_ = 0;
    bool doubted_ = false;
    bool rechecks_ = false;
    bool given_up_ = false;
    bool measured_ = false;
    std::array<Duration, 4> samples_{};
    double loss_before_misses_ = 0;
    TimePoint last_ping_ = kLongAgo;
    TimePoint last_answer_ = kLongAgo;
    TimePoint last_confirmed_ = kLongAgo;
    PathQuality quality_;
};

}  // namespace throng
