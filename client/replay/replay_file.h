// A match as one peer saw it: the signed log, and the movement as it arrived. docs/security.md has
// the format.
#pragma once

#include <filesystem>

#include "client/match/codec.h"
#include "protocol/group/decree.h"
#include "protocol/group/log_chain.h"

namespace throng {

/// Of the records, uncompressed. Sixteen players and sixteen bots fill half of it in an hour.
constexpr size_t kMaxReplayBytes = size_t{512} << 20;

/// These numbers are stored.
enum class ReplayRecord : uint8_t {
    Decree = 1,
    Scene = 2,
    Entry = 3,
    Movement = 4,
    Name = 5,
    Checkpoint = 6,
    Crowd = 7
};

class ReplayWriter {
public:
    /// `scene` may be null.
    ReplayWriter(const Certificate& recorder, const Decree& decree, const Bytes* scene);

    /// For a record that starts there, before any entry.
    void add_checkpoint(ByteView signed_checkpoint) {
        add(ReplayRecord::Checkpoint, signed_checkpoint);
    }
    /// Such a record's first state of the crowd, compressed.
    void add_crowd(ByteView snapshot);
    void add_entry(const LogEntry& entry);
    /// Leaves it out once the replay is half full.
    void add_movement(TimePoint arrival, PeerId host, const Movement& movement);
    void add_names(const std::map<Seat, std::string>& names);
    /// The match is over.
    void close() { closed_ = true; }

    bool is_closed() const { return closed_; }
    ByteView records() const { return records_.view(); }
    /// For footage, which is sent on as it grows.
    Bytes take_records() { return std::exchange(records_, {}).take(); }
    /// The file. It takes a while.
    Bytes finish(const Identity& recorder) const;

private:
    void add(ReplayRecord kind, ByteView content);

    Certificate certificate_;
    ByteWriter records_;
    std::map<Seat, std::string> names_;
    std::optional<TimePoint> arrived_;
    bool closed_ = false;
};

/// A file whose recorder has signed it, with a certificate that its issuer has signed.
struct ReplayFile {
    static Result<ReplayFile> load(const std::filesystem::path& path);
    static Result<ReplayFile> open(ByteView bytes);

    Certificate recorder;
    Bytes records;
    /// In version 1, movement was judged by its time of arrival, and not by its tick.
    uint8_t version = 0;
};

}  // namespace throng
