// Moves large things, such as checkpoints and snapshots, from one member to another. They go on the
// bulk channel, a little at a time, and so take only what the line has to spare.
#pragma once

#include "protocol/mesh/mesh.h"

namespace throng {

/// The numbers are part of the wire protocol.
enum class TransferKind : uint8_t { Checkpoint = 1, Snapshot = 2 };

class Transfers;

/// One download. Destroying it cancels the rest.
class Fetch {
public:
    Fetch(Transfers& transfers, PeerId donor, TransferKind kind, uint64_t key, size_t max_bytes);
    Fetch(const Fetch&) = delete;
    Fetch& operator=(const Fetch&) = delete;
    ~Fetch();

    bool complete() const { return total_ != 0 && bytes_.size() == total_; }
    /// Whether the donor has refused, is gone, or has sent nothing for a while.
    bool failed() const;
    Bytes take() { return std::move(bytes_); }

private:
    friend class Transfers;

    void receive(size_t total, ByteView data);

    Transfers& transfers_;
    PeerId donor_;
    uint32_t number_;
    size_t max_bytes_;
    size_t total_ = 0;
    Bytes bytes_;
    TimePoint progressed_;
};

class Transfers {
public:
    /// Call it once, now or later. Null: we do not have it.
    using Supply = std::function<void(std::shared_ptr<const Bytes>)>;
    using Source = std::function<void(uint64_t key, Supply)>;

    Transfers(Runtime& runtime, Mesh& mesh)
        : runtime_(runtime), mesh_(mesh), timer_(runtime, [this] { send_chunks(); }) {}

    /// An empty source ends the offer.
    void serve(TransferKind kind, Source source) { sources_[kind] = std::move(source); }

    void receive(PeerId from, ByteView message);
    void on_disconnected(PeerId peer);

private:
    friend class Fetch;

    struct Upload {
        uint32_t number = 0;
        bool wanted = false;
        bool awaits_source = false;
        std::shared_ptr<const Bytes> bytes;
        size_t sent = 0;
    };

    void start_upload(PeerId peer, TransferKind kind, uint32_t number, uint64_t key);
    void send_chunks();
    bool send_chunk(PeerId peer, Upload& upload);

    Runtime& runtime_;
    Mesh& mesh_;
    std::map<TransferKind, Source> sources_;
    /// A member gets one of each kind at a time.
    std::map<std::pair<PeerId, TransferKind>, Upload> uploads_;
    std::map<uint32_t, Fetch*> fetches_;
    uint32_t last_number_ = 0;
    Timer timer_;
};

}  // namespace throng
