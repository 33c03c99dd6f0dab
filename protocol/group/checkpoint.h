// The state of a match just after a list of voters, which takes the place of the log before it, and
// the signatures that make it trustworthy.
#pragma once

#include "protocol/group/log_signer.h"

namespace throng {

/// Of a game's state, with room for what the public library adds.
constexpr size_t kMaxCheckpointBytes = (size_t{4} << 20) + 256;

struct Checkpoint {
    struct Author {
        uint32_t serial = 0;  ///< Of its latest event.
        PublicKey key{};
    };

    /// Empty if it is malformed.
    static std::optional<Checkpoint> decode(ByteView bytes);
    Bytes encode() const;

    /// Makes `log_signer` know the authors, and gives their serials.
    std::map<PeerId, uint32_t> introduce_authors(LogSigner& log_signer) const;

    LogEntry list;
    /// The list's hash is computed from this, so that a log cannot be given other voters.
    Digest previous_hash{};
    std::map<PeerId, Author> authors;
    Bytes game;
};

struct CheckpointSignature {
    static Signature make(const Identity& signer, MatchId match, LogIndex index,
                          const Digest& hash);
    bool covers(LogIndex index, const Digest& hash) const;

    Certificate signer;
    Signature signature{};
};

/// An encoded checkpoint with its signatures, for replays and spectators.
Bytes encode_signed_checkpoint(ByteView checkpoint,
                               const std::vector<CheckpointSignature>& signatures);
/// Fails unless a majority of its voters has signed it, with that server's certificates.
Result<Checkpoint> open_signed_checkpoint(ByteView bytes, MatchId match,
                                          const PublicKey& server_key);

}  // namespace throng
