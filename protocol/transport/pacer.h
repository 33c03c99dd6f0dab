// A host's send budget, which its connections share because they share its uplink. It lets their
// datagrams out at that rate: by channel, and within one the link that has waited longest.
#pragma once

#include <vector>

#include "protocol/transport/multiplexer.h"
#include "shared/rate_limit.h"
#include "shared/runtime/timer.h"

namespace throng {

class Connection;

class Pacer {
public:
    explicit Pacer(Runtime& runtime);

    /// `connection` may have something to send. That leaves once the current event is over.
    void wake(Connection& connection);
    /// Before it is destroyed.
    void forget(Connection& connection);
    /// For every datagram that leaves the host.
    void spend(size_t payload_bytes);
    /// Whether there is room for a datagram of someone else's.
    bool admits_relayed(size_t payload_bytes);

    /// From now on the uplink must prove what it carries. For a player, who would otherwise meet
    /// the limit of a home line with all links at once.
    void start_slowly();
    /// Leaves all to the links' budgets. For a server: the few of its clients that give feedback at
    /// a time may all be slow, and say nothing about its uplink.
    void lift_limit() { is_steered_ = false; }
    /// Trouble on all links at once is our own line's, and more pings would make it worse.
    bool allows_hurried_ping();

    /// Call this for each connection on a direct path, and then steer(), every few milliseconds.
    void measure(Multiplexer& link, TimePoint now);
    void steer(TimePoint now);

    const SendBudget& budget() const { return budget_; }
    /// The part of a link's queueing delay that may be the uplink's.
    Duration queue_delay() const { return queue_delay_; }
    /// Whether the uplink has lately been full, or the budget too short for what was due.
    bool is_short() const;
    /// In bytes a second, if the uplink has lately been full.
    std::optional<double> known_limit() const;
    const ChannelBytes& bytes_by_channel() const { return bytes_by_channel_; }

private:
    struct Turn {
        Connection* connection;
        Channel channel;
        Channel rank;
        double urgency;
        size_t order;  ///< Settles ties alike in every run.
    };

    void flush();
    void add_turn(Connection& connection, size_t order, TimePoint now);

    Runtime& runtime_;
    CongestionControl control_;
    SendBudget budget_;
    std::vector<Connection*> awake_;
    std::vector<Turn> turns_;
    TimePoint next_flush_ = TimePoint::max();
    TimePoint limited_at_ = kLongAgo;
    ChannelBytes bytes_by_channel_{};
    uint64_t datagrams_ = 0;
    bool is_asked_ = false;  ///< The datagram that is leaving has had the budget's leave.
    RateLimit hurried_pings_;
    RateLimit relayed_seconds_;  ///< In time on the line.

    CongestionControl::Signal signal_;
    std::vector<std::pair<Duration, Duration>> delays_;  ///< With their noise.
    size_t links_ = 0;
    bool has_news_ = false;
    bool is_steered_ = true;
    TimePoint steered_ = kLongAgo;
    Duration queue_delay_{};
    Timer timer_;
};

}  // namespace throng
