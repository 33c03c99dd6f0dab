#include "protocol/group/log_feeds.h"

#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

/// One that is further behind gets only what the other traffic leaves.
constexpr Duration kFarBehind = 90s;
/// A short upload serves one that is catching up at about this many times the log's own rate.
constexpr double kCatchUpPace = 3;
constexpr Duration kLagWhenCatchingUp = 3s;
/// A feed keeps this long a supply in its link's queue, at the link's rate.
constexpr double kFeedSupplySeconds = 0.05;
constexpr double kLargestFeedSupply = 48 * 1024;

}  // namespace

void LogFeeds::receive(PeerId from, const wire::Subscribe& subscribe) {
    const LogChain& chain = replica_.chain;
    const LogIndex theirs = subscribe.last_index();
    const bool shared = theirs >= chain.first().index && theirs <= chain.last().index &&
                        chain.short_hash(theirs) == subscribe.last_hash();
    // An Append must follow, to tell the subscriber that its log is right so far.
    const LogIndex start = shared && theirs > subscribe.held()
                               ? theirs - (theirs > chain.first().index ? 1 : 0)
                               : subscribe.held();
    if (subscribe.attempt() == 0 || start < chain.first().index) {
        feeds_.erase(from);
        return;
    }
    const bool far =
        start < chain.last().index && chain.last().time - chain.at(start).time > kFarBehind;
    feeds_[from] = {subscribe.attempt(), start, UINT64_MAX,
                    far ? Channel::Bulk : Channel::Reliable};
}

void LogFeeds::open_epoch(PeerId peer, LogIndex held, LogIndex opening) {
    feeds_[peer] = {.sent = held, .until = opening};
}

void LogFeeds::send_rest(PeerId peer, LogIndex held) {
    const LogIndex last = replica_.chain.last().index;
    for (Feed feed{.sent = held}; feed.sent < last && send_batch(peer, feed, last, true);) {
    }
}

void LogFeeds::flush(LogIndex limit, bool as_super_peer) {
    const LogChain& chain = replica_.chain;
    while (!as_super_peer && limit > chain.first().index && !chain.at(limit).is_sealed()) {
        --limit;
    }
    std::erase_if(feeds_,
                  [&](const auto& entry) { return entry.second.sent < chain.first().index; });
    for (auto& [peer, feed] : feeds_) {
        const LogIndex until = std::min(limit, feed.until);
        while (is_ready(peer, feed, until) && send_batch(peer, feed, until, as_super_peer)) {
        }
    }
}

bool LogFeeds::is_ready(PeerId peer, Feed& feed, LogIndex limit) const {
    const Connection* link = replica_.host.mesh().connection(peer);
    if (link == nullptr) {
        return false;
    }
    const auto queued = static_cast<double>(link->queued_bytes(feed.channel));
    if (feed.sent >= limit) {
        feed.channel = queued == 0 ? Channel::Reliable : feed.channel;
        return false;
    }
    const LogChain& chain = replica_.chain;
    const Duration lag = chain.at(limit).time - chain.at(feed.sent).time;
    if (lag > kLagWhenCatchingUp && replica_.host.mesh().uplink().is_short()) {
        const double log_rate =
            static_cast<double>(chain.bytes_between(feed.sent, limit)) / in_seconds(lag);
        if (static_cast<double>(link->unacknowledged_bytes()) >
            kCatchUpPace * log_rate * in_seconds(link->quality().round_trip)) {
            return false;
        }
    }
    return queued <= std::min(link->send_rate() * kFeedSupplySeconds, kLargestFeedSupply);
}

bool LogFeeds::send_batch(PeerId peer, Feed& feed, LogIndex limit, bool as_super_peer) {
    const LogChain& chain = replica_.chain;
    wire::LogMessage message;
    wire::Append& append = *message.mutable_append();
    append.set_previous_index(feed.sent);
    append.set_previous_hash(chain.short_hash(feed.sent));
    append.set_attempt(feed.attempt);
    append.set_forwarded(!as_super_peer);
    for (LogIndex index = feed.sent + 1;; ++index) {
        const LogEntry& entry = chain.at(index);
        const size_t bytes = chain.bytes_between(feed.sent, index);
        write_entry(entry, replica_.epoch, *append.add_entries());
        // Seals are that far apart only in a log without signatures.
        if (index == limit || bytes >= (entry.is_sealed() ? 1 : 16) * kBatchBytes) {
            feed.sent = index;
            return replica_.send(peer, feed.channel, message);
        }
    }
}

}  // namespace throng
