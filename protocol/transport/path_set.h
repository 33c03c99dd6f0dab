// The paths that one connection could take, and the choice among them.
//
// Pinging a path does three jobs at once: it punches a hole in our NAT, it proves that the other
// side is really there, and it measures. Nothing but pings is sent on a path that is not proven.
#pragma once

#include <functional>
#include <vector>

#include "protocol/transport/path.h"
#include "protocol/transport/path_gauge.h"

namespace throng {

class PathSet {
public:
    static constexpr size_t kMaxLearned = 6;
    /// What a relaying peer's effort is worth in latency.
    static constexpr Duration kCostPerRelay = 20ms;
    /// The size of a sealed ping, and of its answer.
    static constexpr size_t kPingSize = 32;

    /// Sends a ping on a path, unless it is `hurried` and the host cannot afford that.
    using Pinger = std::function<std::optional<PathGauge::Ping>(const Path&, bool hurried)>;

    /// `first` is the path of the handshake.
    PathSet(const Path& first, TimePoint now, std::optional<Duration> round_trip, Pinger pinger);

    /// Replaces the paths that the owner suggests.
    void offer(const std::vector<Path>& paths);

    /// An authentic datagram came in on `path`, which may be new to us.
    void heard_on(const Path& path, size_t size, TimePoint now);

    /// Whether a ping on `path` may be answered. An address that is neither proven nor offered
    /// never gets more bytes than it has sent.
    bool may_answer(const Path& path);

    void answered(uint32_t token, TimePoint now);
    /// Feedback has shown that the datagram that left at `sent` has arrived.
    void confirm(TimePoint sent, TimePoint now);

    /// Checks the active path at once.
    void doubt();

    /// Leaves the routes through `relay` until they answer again.
    void avoid(PeerId relay, TimePoint now);
    /// For a few seconds, takes any other path over those with a relay that `is_busy`.
    void spare(const std::function<bool(PeerId)>& is_busy, TimePoint now);
    /// A relay whose upload is full drops data, and still lets most pings through. So a route on
    /// which data does not get through is avoided for a while.
    void note_flow(bool is_choked, TimePoint now);
    /// Pings sparingly, for when either side's uplink is small: there, hurrying after every miss
    /// would be what keeps it full.
    void set_frugal(bool frugal) { frugal_ = frugal; }

    void tick(TimePoint now);

    const Path& active() const { return candidates_.front().path; }
    const PathGauge& active_gauge() const { return candidates_.front().gauge; }

    /// The best working direct path, whether or not it is the active one.
    std::optional<std::pair<Address, PathQuality>> direct() const;

    TimePoint last_confirmed() const { return active_gauge().last_confirmed(); }
    /// When any path last answered.
    TimePoint last_answer() const { return last_answer_; }

private:
    struct Candidate {
        Path path;
        PathGauge gauge{};
        bool offered = false;
        TimePoint heard = kLongAgo;
        TimePoint choked_until = kLongAgo;
        size_t credit = 0;  ///< Bytes received and not yet spent on answers.

        bool has_credit() const { return offered || gauge.proven() || credit >= kPingSize; }
        bool spend_credit();
    };

    Candidate* find(const Path& path);
    bool worth_pinging(const Candidate& candidate) const;
    void ping_if_due(Candidate& candidate, TimePoint now);
    bool wants_replacement() const;
    void choose(TimePoint now);

    std::vector<Candidate> candidates_;  ///< The active path comes first.
    Pinger pinger_;
    TimePoint last_answer_;
    TimePoint flowed_ = last_answer_;  ///< When data last seemed to get through.
    TimePoint hurried_ = kLongAgo;
    TimePoint switched_ = kLongAgo;
    bool frugal_ = false;
};

}  // namespace throng
