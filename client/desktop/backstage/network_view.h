// What the limbo screen and the network panel show.
#pragma once

#include "client/desktop/backstage/situation.h"
#include "client/match/match.h"

namespace throng {

std::vector<PeerView> view_peers(const Group& group, const Match& match);

class TrafficMeter {
public:
    /// Renews the rates in `view` once a second.
    void read(const Traffic& traffic, TimePoint now, NetworkView& view);

private:
    Traffic traffic_;
    TimePoint read_ = kLongAgo;
};

}  // namespace throng
