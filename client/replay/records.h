// Reading the records of a replay, which may still be on their way.
#pragma once

#include "client/match/match_state.h"
#include "client/replay/replay_file.h"
#include "protocol/group/log_signer.h"
#include "protocol/lobby/roster_reader.h"

namespace throng {

struct Record {
    /// Takes one off `rest`, if a whole one is there.
    static std::optional<Record> next(ByteView& rest);

    ReplayRecord kind;
    ByteView content;
};

struct Opening {
    /// Takes it off `rest`. Empty while some of it is missing.
    static Result<std::optional<Opening>> read(ByteView& rest, MatchId match,
                                               const PublicKey& server_key);

    MatchSettings settings;
    PublicKey master_key{};  ///< That has certified the match's server.
};

struct RecordedMovement {
    static std::optional<RecordedMovement> read(ByteView content);

    Duration wait{};  ///< Since the one before.
    PeerId host{};
    Movement movement;
};

/// The name is safe to print.
std::pair<Seat, std::string> read_name_record(ByteView content);

/// Puts a state of the crowd together from its records.
class RecordedCrowd {
public:
    /// Gives the compressed state once its last piece has come.
    std::optional<Bytes> add(ByteView content);

private:
    Bytes so_far_;
};

/// A log that takes only signed and lawful entries.
class RecordedLog {
public:
    RecordedLog(MatchId match, const PublicKey& server_key)
        : match_(match), server_key_(server_key), chain_(match), log_signer_(server_key, match) {}

    /// Starts the log, and `match_state`, at a checkpoint.
    Result<void> start_at(ByteView content, MatchState& match_state);
    Result<void> append(ByteView content);
    const LogChain& chain() const { return chain_; }

private:
    MatchId match_;
    PublicKey server_key_;
    LogChain chain_;
    LogSigner log_signer_;
};

}  // namespace throng
