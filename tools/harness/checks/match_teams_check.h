// Applies "one team" to the proxies of a match, as each peer has them when it leaves. A peer
// that lags may still bring a decision after the others' logs have ended.
#pragma once

#include "client/match/match.h"
#include "tools/harness/checks/one_team.h"

namespace throng {

class MatchTeamsChecker {
public:
    /// The harness keeps tanks from telling their teams anything new for this long before the end.
    static constexpr Duration kHush = 4s;

    void on_end(const Roster& roster, const Match& match);
    void check(Violations& violations) const;

private:
    struct Side {
        size_t size = 0;
        /// Of the tanks whose hosts have reached the end. Empty for one without a proxy.
        std::map<Seat, std::optional<ProxyPicture>> pictures;
    };

    /// By the log's last hash, and the team.
    std::map<std::pair<Digest, int>, Side> sides_;
};

}  // namespace throng
