// The tree along which the log spreads, as the super-peer lays it out. It feeds two members
// whatever their number, and each of those a few more, so that 64 are four hops away at most.
// Members that lag, fall silent or have little upload become leaves. Edges that work are kept.
#pragma once

#include <map>

#include "protocol/mesh/link_map.h"

namespace throng {

class FanOut {
public:
    enum class Fitness { Fit, Slow, Silent };

    struct Follower {
        PeerId peer{};
        Fitness fitness = Fitness::Fit;
        /// A feeder that has failed it.
        std::optional<PeerId> failed_by;
    };

    explicit FanOut(PeerId root) : root_(root) {}

    /// `followers` has the best connected first. `log_rate` is in bytes a second.
    void lay_out(const std::vector<Follower>& followers, const LinkMap& links, double log_rate);

    /// The root for one that is not in the tree.
    PeerId feeder_of(PeerId peer) const;

private:
    struct Node {
        Fitness fitness = Fitness::Fit;
        int depth = 0;
        int room = 0;  ///< For more children. Below zero if there was none anywhere.
    };

    PeerId best_feeder(const Follower& follower, const LinkMap& links) const;

    PeerId root_;
    std::map<PeerId, PeerId> feeders_;
    std::map<PeerId, Node> nodes_;
};

}  // namespace throng
