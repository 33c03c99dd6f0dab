// One member's copy of the ordered log. Each entry's hash covers all that came before, so two
// copies that agree on one hash agree on everything up to it.
#pragma once

#include <deque>
#include <map>

#include "protocol/mesh/roster.h"
#include "security/digest.h"

namespace throng {

namespace wire {
class Entry;
}

/// One super-peer's time in office: a ruling's generation times 2^32, plus the elections since.
using Epoch = uint64_t;

constexpr Epoch first_epoch_of(uint32_t generation) {
    return Epoch{generation} << 32;
}

constexpr uint32_t generation_of(Epoch epoch) {
    return static_cast<uint32_t>(epoch >> 32);
}

constexpr size_t kMaxEventSize = 4096;

/// Entries count from 1. Index 0 is the empty log.
using LogIndex = uint64_t;

struct LogEntry {
    Epoch epoch = 0;
    std::chrono::milliseconds time{};  ///< On the match clock, when it was sequenced.
    PeerId author{};
    uint32_t serial = 0;  ///< Counts the author's proposals. Zero for the super-peer's own word.
    bool lists_voters = false;
    Bytes payload;  ///< The application's event, or an encoded list of voters.

    // Filled in by the chain:
    LogIndex index = 0;
    Digest hash{};

    // See LogSigner. The hash does not cover these.
    Bytes signature;
    Bytes certificate;
    Bytes seal;  ///< The super-peer's, where a batch ends with a member's event.

    /// Whether a batch ends here.
    bool is_sealed() const { return serial == 0 || !seal.empty(); }
};

/// `epoch` is that of the message that carries the entry.
void write_entry(const LogEntry& entry, Epoch epoch, wire::Entry& message);
LogEntry read_entry(const wire::Entry& message, Epoch epoch);

Bytes encode_voters(const std::vector<Voter>& voters);
std::optional<std::vector<Voter>> decode_voters(ByteView payload);

class LogChain {
public:
    /// Proposals stop at half of it, which is several times what sixteen players log in an hour.
    static constexpr size_t kMaxBytes = size_t{256} << 20;

    struct VoterList {
        LogIndex index;
        std::vector<Voter> voters;
    };

    explicit LogChain(MatchId match);

    /// `entry` with the index and the hash that it would have as the next.
    LogEntry linked(LogEntry entry) const { return linked_to(last(), std::move(entry)); }
    static LogEntry linked_to(const LogEntry& previous, LogEntry entry);
    /// Takes what linked() has given. An entry that lists voters must list them validly.
    void append(LogEntry entry);
    void seal_last(Bytes seal) { entries_.back().seal = std::move(seal); }
    void truncate_after(LogIndex index);
    /// Drops the entries before `index`, which must be that of a list of voters.
    void forget_before(LogIndex index);
    /// Starts at a list of voters, which has its index and hash, in place of the empty log.
    void start_at(LogEntry list, std::map<PeerId, uint32_t> last_serials);

    /// For first().index <= index <= last().index.
    const LogEntry& at(LogIndex index) const { return entries_.at(index - first().index); }
    const LogEntry& first() const { return entries_.front(); }
    const LogEntry& last() const { return entries_.back(); }

    /// Of the author's newest proposal, or zero.
    uint32_t last_serial(PeerId author) const;

    /// The first 8 bytes of an entry's hash.
    uint64_t short_hash(LogIndex index) const;
    /// Roughly what the entries after `from` up to `to` take on the wire.
    size_t bytes_between(LogIndex from, LogIndex to) const;

    /// The same for all that it holds.
    size_t bytes() const { return bytes_between(first().index, last().index); }

    /// Every list of voters that it holds, committed or not, oldest first.
    const std::vector<VoterList>& voter_lists() const { return voter_lists_; }

private:
    std::deque<LogEntry> entries_;
    std::deque<size_t> bytes_so_far_;
    std::vector<VoterList> voter_lists_;
    std::map<PeerId, uint32_t> last_serials_;
};

}  // namespace throng
