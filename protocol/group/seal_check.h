// Finds a super-peer that shows different logs to different members, from the seals that they show
// each other. An honest one never changes its log within an epoch.
#pragma once

#include <set>

#include "protocol/group/log_signer.h"

namespace throng {

class SealCheck {
public:
    struct Fork {
        PeerId signer;
        Seal theirs;
        Seal ours;  ///< The first at or after that.
    };

    SealCheck(const LogChain& chain, const LogSigner& log_signer)
        : chain_(chain), log_signer_(log_signer) {}

    std::optional<Seal> newest() const;
    /// Keeps it until our log has come as far.
    void receive(PeerId from, const Seal& seal);
    /// Gives each signer once.
    std::optional<Fork> find_fork();
    bool has_found_fork() const { return !caught_.empty(); }

private:
    /// Null while there is none.
    const LogEntry* first_sealed_from(LogIndex index) const;

    const LogChain& chain_;
    const LogSigner& log_signer_;
    std::map<PeerId, std::deque<Seal>> waiting_;
    std::set<PeerId> caught_;
};

}  // namespace throng
