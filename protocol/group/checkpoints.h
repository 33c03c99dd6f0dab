// A member's part in checkpoints. At each list of voters, all members save the game's state and
// tell each other its hash, signed. One that a majority has signed lets them forget the log's past,
// and lets a newcomer start there.
#pragma once

#include <set>

#include "protocol/group/checkpoint.h"
#include "protocol/group/ordered_log.h"
#include "protocol/mesh/transfers.h"

namespace throng {

/// The part of a game's state that follows from the log.
class CheckpointedState {
public:
    virtual ~CheckpointedState() = default;

    /// All members must give the same bytes after the same entries. Empty: not this time.
    virtual std::optional<Bytes> save_state() const = 0;
    /// For a newcomer, in place of the entries up to `checkpoint.list`. False, with nothing
    /// changed, if the state cannot be read.
    virtual bool load_state(const Checkpoint& checkpoint, ByteView signed_checkpoint) = 0;
};

class Checkpoints {
public:
    /// How much of the log's past stays: always, and while a member is no voter.
    static constexpr Duration kKeptHistory = 60s;
    static constexpr Duration kLongestHistory = 10min;
    /// A log of up to this many entries is fetched whole, and so is kept whole.
    static constexpr LogIndex kShortLog = 200;

    Checkpoints(Runtime& runtime, Mesh& mesh, Transfers& transfers, OrderedLog& log,
                LogSigner& log_signer, const Identity& identity);

    /// Null: the game offers none.
    void set_state(CheckpointedState* state);
    bool are_taken() const { return state_ != nullptr; }

    /// After the game has applied it.
    void on_committed(const LogEntry& entry);
    void receive(PeerId from, ByteView message);

    /// The newest that a majority has signed: its index, and it with its signatures.
    std::optional<std::pair<LogIndex, Bytes>> newest_signed() const;
    /// Whether one is on its way to us.
    bool is_fetching() const { return fetch_.has_value(); }

private:
    struct Vote {
        Digest hash{};
        std::set<PeerId> voters;
        CheckpointSignature signature;
    };
    struct Round {
        std::map<PeerId, Vote> votes;
        std::shared_ptr<const Bytes> own;
        bool is_signed = false;  ///< Our own, by a majority.
    };

    void take(const LogEntry& list);
    void count_votes(LogIndex index);
    /// Those who have signed the same as `vote`, if they are enough.
    std::vector<CheckpointSignature> majority_with(const Round& round, const Vote& vote,
                                                   bool as_newcomer) const;
    void forget_the_past();
    void seek_start();
    void start_fetch();
    void install(const Bytes& bytes);

    Runtime& runtime_;
    Mesh& mesh_;
    Transfers& transfers_;
    OrderedLog& log_;
    LogSigner& log_signer_;
    const Identity& identity_;
    CheckpointedState* state_ = nullptr;
    std::map<PeerId, Checkpoint::Author> authors_;  ///< As of the committed entries.
    std::map<LogIndex, Round> rounds_;
    std::map<PeerId, RateLimit> vote_limits_;
    Duration all_voted_at_{};  ///< The log's time when every member last was a voter.

    // For a newcomer.
    std::optional<TimePoint> seeking_since_;
    std::optional<Fetch> fetch_;
    Digest fetched_hash_{};
    std::vector<CheckpointSignature> fetched_signatures_;
    size_t fetches_ = 0;
    Timer timer_;
};

}  // namespace throng
