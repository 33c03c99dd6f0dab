// The signatures of a log. A member signs each event that it proposes. The super-peer signs each of
// its own entries together with the hash there, and so seals all that came before. Certificates
// travel in the log, so the server's key is enough to check one, even after its authors have gone.
#pragma once

#include "protocol/group/log_chain.h"

namespace throng {

struct Seal {
    Epoch epoch = 0;
    LogIndex index = 0;
    Digest hash{};
    Bytes signature;

    friend bool operator==(const Seal&, const Seal&) = default;

    /// For an entry that is sealed.
    static Seal of(const LogEntry& entry) {
        return {entry.epoch, entry.index, entry.hash,
                entry.serial == 0 ? entry.signature : entry.seal};
    }
};

class LogSigner {
public:
    /// One that can only check.
    LogSigner(const PublicKey& server_key, MatchId match)
        : server_key_(server_key), match_(match) {}
    LogSigner(const PublicKey& server_key, const Certificate& own, const Identity& identity);

    /// A super-peer's own entry must have its hash.
    void sign(LogEntry& entry, bool with_certificate) const;

    /// The super-peer's signature of the log up to a member's event, which has its hash.
    Bytes seal(const LogEntry& entry) const;

    /// For the authors before a checkpoint.
    void trust(PeerId author, const PublicKey& key) { keys_.emplace(author, key); }
    /// Learns the author's key, if the entry has a certificate.
    bool is_authentic(const LogEntry& entry);
    bool is_seal_of(PeerId super_peer, const Seal& seal) const;

private:
    Bytes event_text(const LogEntry& entry) const;
    bool learn(PeerId author, ByteView certificate);
    bool is_signed_by(PeerId signer, std::string_view purpose, ByteView text,
                      ByteView signature) const;

    PublicKey server_key_;
    MatchId match_;
    Bytes own_certificate_;
    const Identity* identity_ = nullptr;
    std::map<PeerId, PublicKey> keys_;
    /// A forwarded batch has its last seal checked twice.
    mutable std::pair<PeerId, Seal> last_checked_{};
};

}  // namespace throng
