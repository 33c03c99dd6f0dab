// "one super-peer": no two members ever take different peers for the super-peer of one epoch.
#pragma once

#include <map>

#include "protocol/group/log_chain.h"
#include "tools/harness/checks/violations.h"

namespace throng {

class OneSuperPeerChecker {
public:
    static constexpr const char* kName = "one super-peer";

    explicit OneSuperPeerChecker(Violations& violations) : violations_(violations) {}

    void on_super_peer(MatchId match, PeerId super_peer, Epoch epoch) {
        const PeerId first = holders_.try_emplace({match, epoch}, super_peer).first->second;
        if (first != super_peer) {
            violations_.add(kName, fmt::format("peers {} and {} both led epoch {:x}", raw(first),
                                               raw(super_peer), epoch));
        }
    }

private:
    Violations& violations_;
    std::map<std::pair<MatchId, Epoch>, PeerId> holders_;
};

}  // namespace throng
