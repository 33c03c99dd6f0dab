// Paces datagrams at a rate, and spends that rate by priority.
//
// It is a token bucket in which each channel may run a little deeper into debt than the next. So
// while a lower channel waits for tokens, a higher one still finds some. Movement and bulk data
// each keep a small share, or a full line would never let a newcomer in.
#pragma once

#include <array>

#include "protocol/transport/channel.h"

namespace throng {

class SendBudget {
public:
    /// What a budget counts for a datagram besides its payload: the IPv4 and UDP headers.
    static constexpr size_t kHeaderBytes = 28;

    explicit SendBudget(double bytes_per_second) : rate_(bytes_per_second) {}

    void set_rate(double bytes_per_second, TimePoint now);
    double rate() const { return rate_; }

    /// When `channel` may next send a datagram, of any size. Not before `now`.
    TimePoint ready_at(Channel channel, TimePoint now) const;
    bool allows(Channel channel, TimePoint now) const { return ready_at(channel, now) == now; }
    /// The channel that `channel` ranks as: a higher one while its share is overdue.
    Channel rank_of(Channel channel) const;

    void spend(size_t bytes, TimePoint now);
    /// For handshakes, pings and what is relayed. They cannot keep the log from its turn.
    void spend_unasked(size_t bytes, TimePoint now);
    /// Tells the shares what spent bytes have been for.
    void attribute(Channel channel, size_t bytes);

private:
    double debt_allowed(Channel rank) const;
    double tokens_at(TimePoint now) const;

    double rate_;
    double tokens_ = 0;
    TimePoint updated_ = kLongAgo;
    std::array<double, kChannelCount> owed_{};
};

}  // namespace throng
