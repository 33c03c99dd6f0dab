// Sends the log to the members that have subscribed to it here: from the super-peer to the first
// few, and from each of those on to the next. A feed keeps to the pace of its link.
#pragma once

#include "protocol/group/replica.h"

namespace throng {

namespace wire {
class Subscribe;
}

class LogFeeds {
public:
    /// A batch is sealed at this size, and an Append ends at the next seal after it.
    static constexpr size_t kBatchBytes = 1536;

    explicit LogFeeds(const Replica& replica) : replica_(replica) {}

    void receive(PeerId from, const wire::Subscribe& subscribe);
    /// For the super-peer: sends, unasked, all after `held` up to the entry that opens its epoch.
    void open_epoch(PeerId peer, LogIndex held, LogIndex opening);
    /// For the super-peer: sends all after `held` at once, ahead of whatever it sends next.
    void send_rest(PeerId peer, LogIndex held);
    void drop(PeerId peer) { feeds_.erase(peer); }
    void clear() { feeds_.clear(); }

    /// Sends each subscriber the sealed entries that it lacks, up to `limit`.
    void flush(LogIndex limit, bool as_super_peer);

private:
    struct Feed {
        uint32_t attempt = 0;
        LogIndex sent = 0;
        LogIndex until = UINT64_MAX;
        /// One that is far behind catches up with what the line has to spare.
        Channel channel = Channel::Reliable;
    };

    /// Whether its link's queue has room.
    bool is_ready(PeerId peer, Feed& feed, LogIndex limit) const;
    bool send_batch(PeerId peer, Feed& feed, LogIndex limit, bool as_super_peer);

    const Replica& replica_;
    std::map<PeerId, Feed> feeds_;
};

}  // namespace throng
