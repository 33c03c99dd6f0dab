#include "client/match/snapshot_transfer.h"

#include "client/match/match.pb.h"
#include "protocol/schema/messages.h"

namespace throng {
namespace {

constexpr size_t kChunkBytes = 4096;
constexpr uint32_t kWindowChunks = 8;
constexpr int kChunksPerTick = 2;

}  // namespace

void SnapshotDonor::receive(PeerId from, const wire::SnapshotRequest& request, TimePoint now) {
    Transfer& transfer = transfers_[from];
    transfer.last_request = now;
    if (std::exchange(transfer.number, request.transfer()) != request.transfer()) {
        transfer.snapshot.reset();
        transfer.wanted.clear();
        if (!std::exchange(transfer.awaiting_snapshot, true)) {
            runner_.take_snapshot([this, from](std::shared_ptr<const Bytes> snapshot) {
                transfers_.at(from).snapshot = std::move(snapshot);
                transfers_.at(from).awaiting_snapshot = false;
            });
        }
    }
    if (transfer.wanted.size() < kWindowChunks) {
        transfer.wanted.push_back(request.chunk());
    }
}

void SnapshotDonor::tick(TimePoint now) {
    std::erase_if(transfers_, [now](const auto& entry) {
        return !entry.second.awaiting_snapshot &&
               now - entry.second.last_request > SnapshotFetch::kPatience;
    });
    int budget = kChunksPerTick;
    for (size_t turn = 0; turn < kChunksPerTick * transfers_.size() && budget > 0; ++turn) {
        auto next = transfers_.upper_bound(served_last_);
        auto& [peer, transfer] = *(next != transfers_.end() ? next : transfers_.begin());
        served_last_ = peer;
        if (!transfer.snapshot || transfer.wanted.empty()) {
            continue;
        }
        const ByteView all = *transfer.snapshot;
        const ByteView rest =
            all.subspan(std::min(all.size(), transfer.wanted.front() * kChunkBytes));
        wire::GameMessage message;
        wire::SnapshotChunk& chunk = *message.mutable_snapshot_chunk();
        chunk.set_transfer(transfer.number);
        chunk.set_chunk(transfer.wanted.front());
        chunk.set_total_bytes(all.size());
        chunk.set_data(string_of(rest.first(std::min(rest.size(), kChunkBytes))));
        // If this is lost with the connection, the receiver gives up and asks someone else.
        std::ignore = group_.unicast(peer, Channel::Bulk, serialise(message));
        transfer.wanted.pop_front();
        --budget;
    }
}

SnapshotFetch::SnapshotFetch(Group& group, PeerId donor, uint32_t number, size_t max_bytes,
                             TimePoint now)
    : group_(group), donor_(donor), number_(number), max_bytes_(max_bytes), progressed_(now) {
    request(requested_++);
}

void SnapshotFetch::receive(PeerId from, const wire::SnapshotChunk& chunk, TimePoint now) {
    const size_t total = total_ != 0 ? total_ : chunk.total_bytes();
    if (from != donor_ || chunk.transfer() != number_ || total > max_bytes_ ||
        chunk.chunk() * kChunkBytes != bytes_.size() || chunk.data().empty() ||
        chunk.data().size() != std::min(total - bytes_.size(), kChunkBytes)) {
        return;
    }
    total_ = total;
    bytes_.insert(bytes_.end(), chunk.data().begin(), chunk.data().end());
    progressed_ = now;
    while (requested_ * kChunkBytes < total_ && requested_ <= chunk.chunk() + kWindowChunks) {
        request(requested_++);
    }
}

void SnapshotFetch::request(uint32_t chunk) {
    wire::GameMessage message;
    message.mutable_snapshot_request()->set_transfer(number_);
    message.mutable_snapshot_request()->set_chunk(chunk);
    std::ignore = group_.unicast(donor_, Channel::Reliable, serialise(message));
}

}  // namespace throng
