// Moving a crowd snapshot between two peers. The receiver pulls a few small chunks at a time on
// the bulk channel, so the transfer takes only what the path has to spare.
#pragma once

#include <deque>

#include "client/match/crowd_runner.h"
#include "protocol/group/group.h"

namespace throng {

namespace wire {
class SnapshotChunk;
class SnapshotRequest;
}  // namespace wire

class SnapshotDonor {
public:
    SnapshotDonor(Group& group, CrowdRunner& runner) : group_(group), runner_(runner) {}

    void receive(PeerId from, const wire::SnapshotRequest& request, TimePoint now);
    /// Call at every tick. Sends a little, which caps the rate for all receivers together.
    void tick(TimePoint now);

private:
    struct Transfer {
        uint32_t number = 0;
        bool awaiting_snapshot = false;
        std::shared_ptr<const Bytes> snapshot;
        std::deque<uint32_t> wanted;
        TimePoint last_request;
    };

    Group& group_;
    CrowdRunner& runner_;
    std::map<PeerId, Transfer> transfers_;
    PeerId served_last_{};
};

class SnapshotFetch {
public:
    static constexpr Duration kPatience = 4s;

    /// `number` must differ from that of our earlier fetches.
    SnapshotFetch(Group& group, PeerId donor, uint32_t number, size_t max_bytes, TimePoint now);

    void receive(PeerId from, const wire::SnapshotChunk& chunk, TimePoint now);

    bool complete() const { return total_ != 0 && bytes_.size() == total_; }
    bool stuck(TimePoint now) const { return now - progressed_ > kPatience; }
    Bytes take() { return std::move(bytes_); }

private:
    void request(uint32_t chunk);

    Group& group_;
    PeerId donor_;
    uint32_t number_;
    size_t max_bytes_;
    size_t total_ = 0;
    uint32_t requested_ = 0;
    Bytes bytes_;
    TimePoint progressed_;
};

}  // namespace throng
