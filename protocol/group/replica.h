// What the parts of the ordered log share: its state, and the way to the other members.
#pragma once

#include "protocol/group/charge.h"
#include "protocol/group/log_signer.h"
#include "protocol/group/match_clock.h"
#include "protocol/mesh/mesh.h"

namespace throng {

namespace wire {
class LogMessage;
}

/// The log has no socket inside; this is its network and its application.
class LogHost {
public:
    virtual ~LogHost() = default;

    /// False if there is no connection to `peer`.
    virtual bool send_log(PeerId peer, Channel channel, ByteView message,
                          const SendOptions& options) = 0;
    /// For what it knows of the links.
    virtual const Mesh& mesh() const = 0;
    /// Something expected from `peer` has not come.
    virtual void doubt(PeerId peer) = 0;
    /// The candidates, with the best super-peer first.
    virtual std::vector<PeerId> rank(const std::vector<PeerId>& candidates) const = 0;

    /// Once for each entry, in order. It may propose, but must not destroy the log.
    virtual void on_committed(const LogEntry& entry) = 0;
    virtual void on_super_peer(PeerId peer, Epoch epoch) = 0;

    // The rest is for a log whose members do not trust each other.
    /// Whether the members take a checkpoint at each list of voters.
    virtual bool takes_checkpoints() const { return false; }
    /// The application's own rules: why no honest super-peer would log `entry`, or null.
    virtual const char* objection_to(const LogEntry& /*entry*/) const { return nullptr; }
    /// The super-peer has sent what no honest one would, and it has been refused.
    virtual void on_misconduct(const Accusation& /*accusation*/) {}
    /// The super-peer's log lacks entries that we have applied.
    virtual void on_contradicted() {}
    /// Messages from the epochs of later rulings are ignored.
    virtual uint32_t newest_generation() const { return 1; }
};

struct LogPace {
    /// The super-peer sends no more often than this, trading delay for datagrams.
    Duration batch_interval{};
    /// What one author may add to the log. The rest waits in its outbox.
    double author_bytes_per_second = 0;
};

struct Replica {
    Runtime& runtime;
    LogHost& host;
    PeerId self;
    LogChain chain;
    LogPace pace;
    LogSigner* log_signer = nullptr;  ///< Null where the members trust each other.
    LogIndex committed = 0;
    LogIndex held = 0;  ///< A follower's log is known to equal the super-peer's up to here.
    Epoch epoch = 0;
    Ruling ruling{};
    MatchClock clock{};
    std::map<PeerId, TimePoint> barred_until{};  ///< From being the super-peer.

    bool is_barred(PeerId peer) const;

    /// Whether the ruling still says who votes, because no super-peer has acted on it yet.
    bool under_ruling() const;
    const std::vector<Voter>& voters() const;
    std::vector<PeerId> voter_ids() const;
    bool is_voter(PeerId peer) const;
    /// Not while our epoch shows a ruling that we have not seen: our voters would be the wrong
    /// ones.
    bool may_stand() const;

    /// The voters before a change that has not committed yet; otherwise empty. Such a change needs
    /// their majority too. Without that, half of a group could vote the other half out while the
    /// server, which counts on half being too few, lets the other half go on.
    std::span<const Voter> former_voters() const;

    /// A ruling's voters need not include a majority of the former ones, so the first election
    /// takes all of them. The winner then holds every entry that any of them has applied. The
    /// ruling that starts a match has no former voters.
    size_t votes_needed() const {
        return under_ruling() && ruling.generation > 1 ? voters().size() : voters().size() / 2 + 1;
    }

    /// Stamps the message with our epoch.
    bool send(PeerId peer, Channel channel, wire::LogMessage& message,
              const SendOptions& options = {}) const;
    /// For a message that the next of its kind replaces, and that is in no hurry.
    SendOptions sharing_a_datagram(const wire::LogMessage& message) const;
    PathQuality quality_to(PeerId peer) const { return host.mesh().quality_to(peer); }
};

}  // namespace throng
